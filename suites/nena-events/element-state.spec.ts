import { ELEMENT_STATE, ELEMENT_STATES } from '../../formats/nena/events.js';
import { expect, fail, setUp } from '../harness/index.js';
import { StateChange, stateIn } from './state.js';
import { check } from './suite.js';

const isText = (value: unknown): boolean => typeof value === 'string';

check('element-state-is-offered', ['state.offered'], async ({ state }) => {
  const { response } = await state().ask();

  expect(response).toHaveStatus('2xx');
});

check('state-has-its-media-type', ['state.media-type'], async ({ state }) => {
  const { first } = await state().active();

  await setUp('get a NOTIFY with a body', () => first.message.body || fail('the first has none', first.reply));
  expect(first.reply).toHaveMediaType(ELEMENT_STATE.mediaType.toLowerCase());
});

check('first-notify-gives-the-state', ['state.body'], async ({ state }) => {
  const { first } = await state().active();

  const body = stateIn(first);
  expect(body.element, 'elementId or elementDomain').toSatisfy((each) => isText(each) && each !== '', 'a name');
  expect(body.state, 'state').toBeOneOf(ELEMENT_STATES);
  expect(body.reason ?? '', 'reason').toSatisfy(isText, 'text');
});

check(
  'change-of-state-reaches-every-subscriber',
  ['state.change'],
  async ({ context, state }) => {
    const subscriber = state();
    context.requireHook('state');
    const [one, other] = [await subscriber.active(), await subscriber.active()];

    const change = await StateChange.make(context, one.first);

    for (const { subscription } of [one, other]) await change.reaches(subscription);
  },
  { alone: true },
);

check(
  'new-subscriber-hears-the-present-state',
  ['state.current'],
  async ({ context, state }) => {
    const subscriber = state();
    context.requireHook('state');
    const earlier = await subscriber.active();
    const change = await StateChange.make(context, earlier.first);
    await setUp('hear of a change of state', () => change.reaches(earlier.subscription));

    const { first } = await subscriber.active();

    expect(stateIn(first).state, 'state').toEqual(change.state);
  },
  { alone: true },
);
