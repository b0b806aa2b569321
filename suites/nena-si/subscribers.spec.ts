import { randomUUID } from 'node:crypto';
import { MINUTE, parseInstant, SECOND } from '../../formats/time.js';
import { causesIfAllowed, STAND_INS, SUBSCRIBERS, TEST_FEATURES } from '../common/nena/effects.js';
import { lists } from '../common/nena/si/client.js';
import { idsOf, isGap, isNumeric, unknownId } from '../common/nena/si/model.js';
import { optionsOf } from '../common/nena/si/settings.js';
import { expect, setUp, untested } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import type { Subscription } from './subscribers.js';
import { check } from './suite.js';

const subscribingCheck = check.with(STAND_INS, SUBSCRIBERS);

const CLOCK_TOLERANCE = MINUTE;

type Kind = 'committed' | 'notCommitted';

/** Whether gaps are listed here is not stated, so they are passed over. */
async function listed({ si }: Fixtures, { id }: Subscription, kind: Kind): Promise<string[]> {
  return idsOf((await si.all(lists.of(id, kind))).filter((each) => !isGap(each)));
}

/**
 * Transactions that a new subscriber has yet to commit. A server may or may not count those from before it subscribed;
 * where it does not, new ones are made.
 */
async function outstanding(fixtures: Fixtures, subscription: Subscription, count: number): Promise<string[]> {
  const { standIns, context, history } = fixtures;
  causesIfAllowed(context, STAND_INS);
  const offered = new Set(
    await setUp('list what is not committed', () => listed(fixtures, subscription, 'notCommitted')),
  );
  const ids = idsOf(await history()).filter((id) => offered.has(id));
  // The first and the last differ most in length, which exposes an order by text.
  if (ids.length >= count) return [...ids.slice(0, count - 1), ...ids.slice(-1)];
  if (!context.hasHook) untested(`needs ${count} transactions for a new subscriber to commit: set --hook`);
  while (ids.length < count) ids.push((await standIns.transact()).id);
  return ids;
}

async function commitAll({ si }: Fixtures, { id }: Subscription, transactions: readonly string[]): Promise<void> {
  for (const each of transactions)
    await setUp('commit', async () => expect(await si.commit(id, each)).toHaveStatus('2xx'));
}

/** Of the same form as a real one, so that it is unknown rather than malformed. */
async function unknownSubscriber({ subscribers, context }: Fixtures): Promise<string> {
  if (!context.mayCause(SUBSCRIBERS)) return randomUUID();
  const { id } = await subscribers.add();
  return isNumeric(id) || !/^[\da-f-]{36}$/i.test(id) ? unknownId([{ id }]) : randomUUID();
}

check.with(SUBSCRIBERS)(
  'subscribe-returns-the-subscriber',
  ['subscribe.returns-subscriber'],
  async ({ subscribers }) => {
    const { request } = await subscribers.draft({ suffix: '?site=a+b&n=1' });
    const subscriberName = `${request.subscriberName} Peña & O'Neil`;

    const subscriber = await subscribers.read(await subscribers.send({ ...request, subscriberName }));

    expect(subscriber.name, 'name').toEqual(subscriberName);
    expect(subscriber.url, 'url').toEqual(request.notifyUrl);
  },
);

check.with(SUBSCRIBERS)('subscribers-have-their-own-ids', ['subscribe.unique-id'], async ({ subscribers }) => {
  const [first, second] = [await subscribers.add(), await subscribers.add()];

  expect(second.id, "the second subscriber's id").toDifferFrom(first.id);
});

check.with(SUBSCRIBERS)('subscribe-with-plain-http', ['subscribe.https-only'], async ({ subscribers }) => {
  const { request } = await subscribers.draft();

  expect(await subscribers.send({ ...request, notifyUrl: request.notifyUrl.replace(/^https/, 'http') })).toHaveStatus(
    '4xx',
  );
});

check.with(SUBSCRIBERS)('subscription-has-an-expiry', ['subscribe.expires'], async ({ subscribers, context }) => {
  for (const expiry of [undefined, subscribers.expiry(3600)]) {
    const { request } = await subscribers.draft();

    const { expires } = await subscribers.read(await subscribers.send({ ...request, expiry }));

    expect(expires, 'expires').toSatisfy(
      (time) => (parseInstant(String(time)) ?? 0) > context.now(),
      'a time in the future',
    );
  }
});

check.with(SUBSCRIBERS)('expiry-is-not-exceeded', ['subscribe.expiry-honoured'], async ({ subscribers, context }) => {
  const { expires } = await subscribers.add({}, { expiry: subscribers.expiry(7200) });

  const latest = context.now() + Math.max(7200, optionsOf(context).expiryUnitSeconds ?? 0) * SECOND + CLOCK_TOLERANCE;
  const description = 'at most two hours from now (for another unit than seconds, set options.expiryUnitSeconds)';
  expect(expires, 'expires').toSatisfy((time) => (parseInstant(String(time)) ?? Infinity) <= latest, description);
});

subscribingCheck('commit-answers-200', ['commit.200'], async (fixtures) => {
  const subscription = await fixtures.subscribers.add();
  const [id = ''] = await outstanding(fixtures, subscription, 1);

  expect(await fixtures.si.commit(subscription.id, id)).toHaveStatus(200);
});

subscribingCheck('commit-is-idempotent', ['commit.idempotent'], async (fixtures) => {
  const subscription = await fixtures.subscribers.add();
  const [id = ''] = await outstanding(fixtures, subscription, 1);
  await commitAll(fixtures, subscription, [id]);

  expect(await fixtures.si.commit(subscription.id, id)).toHaveStatus(200);

  expect(
    (await listed(fixtures, subscription, 'committed')).filter((each) => each === id),
    'committed',
  ).toEqual([id]);
});

subscribingCheck('commit-for-an-unknown-subscriber', ['commit.480'], async (fixtures) => {
  const real = (await fixtures.history(1)).findLast((each) => !isGap(each));

  expect(await fixtures.si.commit(await unknownSubscriber(fixtures), real?.id ?? '')).toHaveStatus(480);
});

subscribingCheck('commit-of-an-unknown-transaction', ['commit.481'], async (fixtures) => {
  const subscription = await fixtures.subscribers.add();

  expect(await fixtures.si.commit(subscription.id, unknownId(await fixtures.history()))).toHaveStatus(481);

  expect(await listed(fixtures, subscription, 'committed'), 'committed').toBeEmpty();
});

subscribingCheck('committed-has-just-the-commits', ['committed.exact'], async (fixtures) => {
  const subscription = await fixtures.subscribers.add();
  const [, middle = ''] = await outstanding(fixtures, subscription, 3);
  expect(await listed(fixtures, subscription, 'committed'), 'committed, before any commit').toBeEmpty();

  await commitAll(fixtures, subscription, [middle]);

  expect(await listed(fixtures, subscription, 'committed'), 'committed').toEqual([middle]);
});

subscribingCheck('commit-moves-a-transaction-across', ['committed.partition'], async (fixtures) => {
  const subscription = await fixtures.subscribers.add();
  const [first = '', middle = '', last = ''] = await outstanding(fixtures, subscription, 3);

  await commitAll(fixtures, subscription, [middle]);

  const open = await listed(fixtures, subscription, 'notCommitted');
  expect(open, 'notCommitted').toLack(middle);
  for (const id of [first, last]) expect(open, 'notCommitted').toContain(id);
});

check.with(SUBSCRIBERS, TEST_FEATURES)(
  'new-transaction-is-not-committed',
  ['committed.partition'],
  async (fixtures) => {
    fixtures.context.requireHook('publish');
    fixtures.context.causes(TEST_FEATURES);
    const subscription = await fixtures.subscribers.add();

    const { id } = await fixtures.editor.transact();

    await fixtures.context.eventually('notCommitted', async () =>
      expect(await listed(fixtures, subscription, 'notCommitted'), 'notCommitted').toContain(id),
    );
    expect(await listed(fixtures, subscription, 'committed'), 'committed').toLack(id);
  },
);

subscribingCheck('commit-lists-are-ordered', ['committed.ordered'], async (fixtures) => {
  const subscription = await fixtures.subscribers.add();
  const [first = '', middle = '', last = ''] = await outstanding(fixtures, subscription, 3);

  await commitAll(fixtures, subscription, [last, first, middle]);

  for (const kind of ['committed', 'notCommitted'] as const) {
    const ids = await listed(fixtures, subscription, kind);
    const members = new Set(ids);
    expect(ids, `the order of ${kind}`).toEqual(idsOf(await fixtures.history()).filter((id) => members.has(id)));
  }
});

subscribingCheck('commits-are-per-subscriber', ['committed.per-subscriber'], async (fixtures) => {
  const [committer, other] = [await fixtures.subscribers.add(), await fixtures.subscribers.add()];
  const [id = ''] = await outstanding(fixtures, other, 1);

  await commitAll(fixtures, committer, [id]);

  expect(await listed(fixtures, other, 'committed'), "the other subscriber's committed").toLack(id);
  expect(await listed(fixtures, other, 'notCommitted'), "the other subscriber's notCommitted").toContain(id);
});

for (const [name, kind] of [
  ['committed', 'committed'],
  ['not-committed', 'notCommitted'],
] as const) {
  check.with(SUBSCRIBERS)(`${name}-for-an-unknown-subscriber`, ['committed.480'], async (fixtures) => {
    expect(await fixtures.si.ask(lists.of(await unknownSubscriber(fixtures), kind))).toHaveStatus(480);
  });
}
