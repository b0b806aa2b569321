import { parseSeconds } from '../../formats/sip/index.js';
import { SECOND } from '../../formats/time.js';
import { advanceClock, CLOCK, expect, fail, setUp } from '../harness/index.js';
import { expectDeaf } from './deafness.js';
import { SEA_BOUNDARIES, STATE_CHANGE } from './effects.js';
import { roleOf } from './probe.js';
import { REPORTERS } from './requirements.js';
import { AN_HOUR, grantedIn, type Subscriber } from './subscriber.js';
import { check, type Fixtures } from './suite.js';

const ALONE = { alone: true };
/** It makes news of both kinds, which an ended subscription must not hear. */
const deafnessCheck = check.with(STATE_CHANGE, SEA_BOUNDARIES);

/** A package that the target's role owes. */
const owed = ({ context, gaps, state }: Fixtures): Subscriber =>
  REPORTERS.includes(roleOf(context)) ? gaps() : state();

check('unknown-event-is-refused', ['sip.unknown-event'], async (fixtures) => {
  await owed(fixtures).accepted();

  const { response } = await owed(fixtures).ask({ Event: 'plumbline-no-such-event' });

  expect(response).toHaveStatus(489);
});

check('compact-header-names-are-read', ['sip.compact'], async (fixtures) => {
  const subscriber = owed(fixtures);
  const usual = await subscriber.accepted();

  const { response } = await subscriber.ask({ o: subscriber.event, eXPIRES: AN_HOUR });

  expect(response).toHaveStatus('2xx');
  const [expected = Infinity, granted = 0] = [usual.response, response].map((each) =>
    parseSeconds(each.header('Expires')),
  );
  if (granted > Math.max(expected, AN_HOUR)) fail(`eXPIRES asked for ${AN_HOUR} s, and got ${granted}`, response);
});

deafnessCheck(
  'ended-subscription-hears-no-more',
  ['sip.ended'],
  (fixtures) =>
    expectDeaf(fixtures, 'after unsubscribing', async (subscriber) => {
      const started = await subscriber.active();
      await setUp('unsubscribe', async () => {
        expect((await started.subscription.subscribe({ Expires: 0 })).reply).toHaveStatus('2xx');
        await subscriber.ended(started.subscription, 'after Expires 0');
      });
      return started;
    }),
  ALONE,
);

deafnessCheck(
  'rejected-notify-ends-the-subscription',
  ['sip.rejected'],
  (fixtures) =>
    expectDeaf(fixtures, 'after one was answered with 481', async (subscriber) => {
      const started = await subscriber.active();
      started.subscription.answer = 481;
      await setUp('refresh', () => subscriber.refresh(started.subscription));
      return started;
    }),
  ALONE,
);

deafnessCheck.with(CLOCK)(
  'expired-subscription-hears-no-more',
  ['sip.expired'],
  (fixtures) =>
    expectDeaf(fixtures, 'after the subscription expired', async (subscriber) => {
      const started = await subscriber.brief();
      await subscriber.outlast(started.response);
      return started;
    }),
  ALONE,
);

check.with(CLOCK)(
  'expiry-is-notified',
  ['sip.timeout-notify'],
  async (fixtures) => {
    const subscriber = owed(fixtures);
    const { subscription, response } = await subscriber.brief();

    await subscriber.outlast(response);

    const { parameters, reply } = await subscriber.ended(subscription, 'at its expiry');
    if (parameters.get('reason')?.toLowerCase() !== 'timeout')
      fail(`expected the reason timeout, got Subscription-State: ${reply.header('Subscription-State')}`, reply);
  },
  ALONE,
);

check.with(CLOCK)(
  'refresh-puts-off-the-expiry',
  ['sip.refresh-extends'],
  async (fixtures) => {
    const { context } = fixtures;
    const subscriber = owed(fixtures);
    context.requireHook('clock');
    const { subscription, response } = await subscriber.active();
    const mostOf = (seconds: number): Promise<void> => advanceClock(context, 0.6 * seconds * SECOND);
    await mostOf(await setUp('learn when the subscription expires', () => grantedIn(response)));

    await mostOf(await setUp('refresh', async () => grantedIn(await subscriber.refresh(subscription))));

    await subscriber.refresh(subscription);
    const end = subscription.notifications.find(({ state }) => state === 'terminated');
    if (end) fail('the subscription ended at its first time of expiry, though it was refreshed', end.reply);
  },
  ALONE,
);
