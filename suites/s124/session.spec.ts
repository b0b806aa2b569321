import { MINUTE, SECOND } from '../../formats/time.js';
import { Consumer, CREATED, subscriptionIn } from '../common/s124/consumer.js';
import { SESSIONS, TEST_WARNINGS } from '../common/s124/effects.js';
import { answerTo } from '../common/s124/service.js';
import { advanceClock, CLOCK, expect, fail, setUp, statusMatches, Untested, untested } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { check } from './suite.js';
import { timeoutProperty, type Timeout } from './timeout.js';

const writingCheck = check.with(SESSIONS);

const LONGEST_REAL_WAIT = 15 * SECOND;
const ALONE = { alone: true };

/** A consumer with one subscription, by which its session can be told from any other. */
async function marked(consumer: Consumer): Promise<[Consumer, string]> {
  return [consumer, await setUp('subscribe', () => consumer.subscribe())];
}

/** Whether these cookies still lead to the subscription, whatever the target has told us to do with them since. */
async function isAlive({ context }: Fixtures, cookies: string, subscription: string): Promise<boolean> {
  const { http } = context;
  const ghost = new Consumer(
    context,
    http.as({ ...http.identity, headers: { ...http.identity.headers, Cookie: cookies } }),
  );
  return (
    !statusMatches((await ghost.listSubscriptions()).status, '4xx') &&
    (await ghost.subscriptions()).includes(subscription)
  );
}

function timeoutOf({ sessionTimeout }: Fixtures): Timeout {
  return sessionTimeout ?? untested('needs the time-out: set options.sessionTimeoutSeconds');
}

/** Moves the target's clock, or where that cannot be done, lets a short time really pass. */
async function letPass({ context }: Fixtures, ms: number): Promise<void> {
  try {
    await advanceClock(context, ms);
  } catch (error) {
    if (!(error instanceof Untested) || ms > LONGEST_REAL_WAIT) throw error;
    await context.waitUntil(context.now() + ms);
  }
}

writingCheck('session-sets-cookies', ['session.create'], async ({ newcomer }) => {
  const [first, second] = [newcomer(), newcomer()];

  for (const consumer of [first, second]) {
    const response = await consumer.createSession();
    expect(response).toHaveStatus('2xx');
    expect(response).toHaveHeader('Set-Cookie');
  }

  expect(first.cookieHeader.length, 'the length of the cookies that apply to subscribe/').toDifferFrom(0);
  if (first.cookieHeader === second.cookieHeader) fail('two new sessions were given the same cookies');
});

writingCheck('keep-alive-continues-the-session', ['session.keep-alive'], async (fixtures) => {
  const [consumer, subscription] = await marked(await fixtures.consumer());

  expect(await consumer.keepAlive()).toHaveStatus('2xx');

  expect(await consumer.subscriptions(), 'the subscriptions afterwards').toContain(subscription);
});

check.with(SESSIONS, TEST_WARNINGS)(
  'keep-alive-keeps-a-waiting-warning',
  ['session.keeps-messages'],
  async ({ subscriber, warnings, register }) => {
    const consumer = await subscriber();
    const [warning] = await warnings.issue(warnings.make());
    await register.listed(warning);

    await setUp('call keepAlive', async () => expect(await consumer.keepAlive()).toHaveStatus('2xx'));

    await consumer.delivery(warning);
  },
);

writingCheck('keep-alive-keeps-a-waiting-notification', ['session.keeps-messages'], async (fixtures) => {
  const consumer = await fixtures.consumer();
  await setUp('subscribe', async () => expect(await consumer.startSubscription()).toHaveStatus('2xx'));

  await setUp('call keepAlive', async () => expect(await consumer.keepAlive()).toHaveStatus('2xx'));

  const notice = await consumer.downstream.expect('notification', CREATED, ({ operation }) => operation === CREATED);
  consumer.adopt(subscriptionIn(notice) ?? '');
});

writingCheck('ended-session-is-gone', ['session.end'], async (fixtures) => {
  const [consumer, subscription] = await marked(await fixtures.consumer());
  const cookies = consumer.cookieHeader;

  expect(await consumer.endSession()).toHaveStatus('2xx');

  if (await isAlive(fixtures, cookies, subscription))
    fail('the cookies of the ended session still list its subscription');
});

writingCheck(
  'ending-a-session-spares-others',
  ['session.end'],
  async (fixtures) => {
    const [staying, subscription] = await marked(await fixtures.consumer());
    const leaving = await fixtures.consumer();

    expect(await leaving.endSession()).toHaveStatus('2xx');

    if (!(await isAlive(fixtures, staying.cookieHeader, subscription))) fail("the caller's other session ended too");
  },
  ALONE,
);

writingCheck('subscribing-needs-a-session', ['session.required'], async ({ newcomer, context }) => {
  const consumer = newcomer();

  const response = await consumer.startSubscription();

  // A target may start a session by itself instead, and then it sets the cookies.
  if (consumer.cookieHeader) context.cleanup.add('a session', () => consumer.endSession());
  else expect(response).toHaveStatus('4xx');
});

check('timeout-is-advertised', ['session.timeout-advertised'], async ({ service }) => {
  const { properties } = await answerTo(service.capabilities());

  expect(timeoutProperty(properties), 'a property that names the session time-out').toBePresent();
});

check.with(CLOCK, SESSIONS)(
  'idle-session-times-out',
  ['session.times-out'],
  async (fixtures) => {
    const { shortest, longest } = timeoutOf(fixtures);
    const [consumer, subscription] = await marked(await fixtures.consumer());
    await consumer.fallSilent();

    // Only with the clock can every unit be outlasted; a few real seconds are taken to mean seconds.
    await letPass(fixtures, longest * 1.2 + SECOND).catch((error: unknown) => {
      if (!(error instanceof Untested) || longest === shortest || longest > 5 * MINUTE) throw error;
      return letPass(fixtures, shortest * 1.2 + SECOND);
    });

    // Asking is a use of the session, so it is asked only once.
    if (await isAlive(fixtures, consumer.cookieHeader, subscription)) fail('the session outlived its time-out');
  },
  ALONE,
);

check.with(CLOCK, SESSIONS)(
  'used-session-stays',
  ['session.use-extends'],
  async (fixtures) => {
    const { shortest } = timeoutOf(fixtures);
    const [consumer, subscription] = await marked(await fixtures.consumer());
    await consumer.fallSilent();

    for (const use of [() => consumer.keepAlive(), () => consumer.listSubscriptions()]) {
      await letPass(fixtures, shortest * 0.6);
      expect(await use()).toHaveStatus('2xx');
    }
    await letPass(fixtures, shortest * 0.6);

    if (!(await isAlive(fixtures, consumer.cookieHeader, subscription)))
      fail('the session ended although it was in use');
  },
  ALONE,
);

writingCheck('subscriptions-are-private', ['session.own-subscriptions'], async (fixtures) => {
  const [, ours] = await marked(await fixtures.consumer());
  const other = await fixtures.otherConsumer();

  expect(await other.subscriptions(), "another consumer's list").toLack(ours);
});

writingCheck('others-cannot-remove-a-subscription', ['session.own-subscriptions'], async (fixtures) => {
  const [consumer, ours] = await marked(await fixtures.consumer());
  const other = await fixtures.otherConsumer();

  await other.removeSubscription(ours);

  expect(await consumer.subscriptions(), 'our list after another consumer tried to remove it').toContain(ours);
});

writingCheck('notifications-are-private', ['session.own-messages'], async (fixtures) => {
  const [consumer, other] = [await fixtures.consumer(), await fixtures.otherConsumer()];
  await setUp('subscribe', async () => expect(await consumer.startSubscription()).toHaveStatus('2xx'));
  consumer.adopt((await consumer.subscriptions()).at(-1) ?? '');

  // The other consumer's own notification is the marker: ours would have come before it.
  await setUp('subscribe', () => other.subscribe());
  await other.downstream.look();

  const notices = other.downstream.received.filter(
    (message) => subscriptionIn(message) !== undefined && message.datasets.length === 0,
  );
  expect(
    new Set(notices.map(subscriptionIn)).size,
    'the number of subscriptions that it was told of, having made one',
  ).toEqual(1);
});
