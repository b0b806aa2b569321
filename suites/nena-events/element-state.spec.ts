import { ELEMENT_STATE, ELEMENT_STATES } from '../../formats/nena/events.js';
import { expect, fail, setUp } from '../harness/index.js';
import { STATE_CHANGE } from './effects.js';
import { requireStateChange, StateChange, stateIn } from './state.js';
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

check.with(STATE_CHANGE)(
  'change-of-state-reaches-every-subscriber',
  ['state.change'],
  async ({ context, state }) => {
    const subscriber = state();
    requireStateChange(context);
    const [one, other] = [await subscriber.active(), await subscriber.active()];

    const change = await StateChange.make(context, one.first);

    for (const { subscription } of [one, other]) await change.reaches(subscription);
  },
  { alone: true },
);

check.with(STATE_CHANGE)(
  'new-subscriber-hears-the-present-state',
  ['state.current'],
  async ({ context, state }) => {
    const subscriber = state();
    requireStateChange(context);
    const earlier = await subscriber.active();
    const change = await StateChange.make(context, earlier.first);
    await setUp('hear of a change of state', () => change.reaches(earlier.subscription));

    const { first } = await subscriber.active();

    expect(stateIn(first).state, 'state').toEqual(change.state);
  },
  { alone: true },
);
