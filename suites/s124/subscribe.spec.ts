/** Making, listing and removing subscriptions. None of it needs a hook. */
import { propertyOf, textProperty } from '../../formats/s124/message.js';
import { CREATED, REMOVED, subscriptionIn, type Consumer } from '../common/s124/consumer.js';
import { SESSIONS, TEST_WARNINGS } from '../common/s124/effects.js';
import type { Received } from '../common/s124/service.js';
import { expect, notApplicable, setUp, untested } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { check } from './suite.js';

const writingCheck = check.with(SESSIONS, TEST_WARNINGS);

/** They differ, because a target may merge two subscriptions that are the same. */
async function twoSubscriptions({
  consumer: start,
  specimens,
  warnings,
}: Fixtures): Promise<[Consumer, string, string]> {
  const consumer = await start();
  const [listed] = specimens.all;
  const narrow = listed ? textProperty('S124Identifier', listed.id) : textProperty('AreaName', warnings.word());
  return setUp('subscribe', async () => [consumer, await consumer.subscribe(), await consumer.subscribe(narrow)]);
}

function removalOf(consumer: Consumer, id: string): Promise<Received> {
  const confirms = (message: Received): boolean => message.operation === REMOVED && subscriptionIn(message) === id;
  return consumer.downstream.expect('notification of removal', `the notification that ${id} was removed`, confirms);
}

async function removeAll(consumer: Consumer): Promise<void> {
  if (!(await consumer.ownsEveryListed()))
    untested("the list has others' subscriptions, so it is not emptied: use credentials of its own");
  expect(await consumer.removeSubscription()).toHaveStatus('2xx');
}

check.with(SESSIONS)('subscription-is-confirmed', ['notification.created'], async (fixtures) => {
  const consumer = await fixtures.consumer();

  expect(await consumer.startSubscription()).toHaveStatus('2xx');

  const notice = await consumer.downstream.expect('notification', CREATED, ({ operation }) => operation === CREATED);
  consumer.adopt(expect(subscriptionIn(notice), 'SubscriptionIdentifier').toBePresent());
  expect(propertyOf(notice, 'Event')?.value, 'Event').toBePresent();
});

writingCheck('subscriptions-are-listed', ['subscriptions.listed'], async (fixtures) => {
  const [consumer, first, second] = await twoSubscriptions(fixtures);

  const ids = await consumer.subscriptions();

  expect(ids, 'the identifiers').toContain(first);
  expect(ids, 'the identifiers').toContain(second);
});

writingCheck('remove-one-subscription', ['remove.one'], async (fixtures) => {
  const [consumer, kept, removed] = await twoSubscriptions(fixtures);

  expect(await consumer.removeSubscription(removed)).toHaveStatus('2xx');

  await fixtures.context.eventually('removal', async () =>
    expect(await consumer.subscriptions(), 'the list').toLack(removed),
  );
  expect(await consumer.subscriptions(), 'the list').toContain(kept);
});

check.with(SESSIONS)('remove-an-unknown-subscription', ['remove.one'], async (fixtures) => {
  const consumer = await fixtures.consumer();
  const kept = await setUp('subscribe', () => consumer.subscribe());
  if (!(await consumer.ownsEveryListed()))
    untested("the list has others' subscriptions to lose: use credentials of its own");

  const response = await consumer.removeSubscription(`${kept}987654`);

  expect(response).toHaveStatus('2xx', '4xx');
  expect(await consumer.subscriptions(), 'the list').toContain(kept);
});

writingCheck('remove-all-subscriptions', ['remove.all'], async (fixtures) => {
  const [consumer] = await twoSubscriptions(fixtures);

  await removeAll(consumer);

  await fixtures.context.eventually('removal', async () =>
    expect(await consumer.subscriptions(), 'the list').toBeEmpty(),
  );
});

check.with(SESSIONS)(
  'remove-all-spares-other-consumers',
  ['session.own-subscriptions'],
  async (fixtures) => {
    const other = await fixtures.otherConsumer();
    const theirs = await setUp('subscribe', () => other.subscribe());
    const consumer = await fixtures.consumer();
    await setUp('subscribe', () => consumer.subscribe());

    await setUp('remove all', () => removeAll(consumer));

    expect(await other.subscriptions(), "the other consumer's list").toContain(theirs);
  },
  { alone: true },
);

check.with(SESSIONS)('removal-is-confirmed', ['notification.removed'], async (fixtures) => {
  const consumer = await fixtures.consumer();
  const id = await setUp('subscribe', () => consumer.subscribe());

  await setUp('remove it', async () => expect(await consumer.removeSubscription(id)).toHaveStatus('2xx'));

  expect(propertyOf(await removalOf(consumer, id), 'Event')?.value, 'Event').toBePresent();
});

writingCheck('each-of-all-removals-is-confirmed', ['notification.removed'], async (fixtures) => {
  const [consumer, ...ids] = await twoSubscriptions(fixtures);

  await setUp('remove all', () => removeAll(consumer));

  for (const id of ids) await removalOf(consumer, id);
});

writingCheck('removal-by-the-provider-is-reported', ['notification.removed-by-provider'], async (fixtures) => {
  const { warnings, register } = fixtures;
  const [warning] = await warnings.issue(warnings.make());
  const listed = await register.listed(warning);
  const consumer = await fixtures.consumer();
  const id = await setUp('subscribe', () => consumer.subscribe(textProperty('S124Identifier', listed.id)));

  await warnings.issue(warnings.referring('cancellation', [warning]));

  await setUp('cancel the warning', () => register.ends(listed, 'cancellation'));
  if ((await consumer.subscriptions()).includes(id))
    notApplicable('the provider keeps a subscription to a warning that has ended');
  await removalOf(consumer, id);
});

writingCheck(
  'many-warnings-make-one-subscription',
  ['subscribe.one-for-many'],
  async ({ consumer: start, specimens }) => {
    const { warning } = specimens.one();
    specimens.one('besides one', (each) => each !== warning);
    const consumer = await start();

    await setUp('subscribe', () => consumer.subscribe());

    await consumer.downstream.look();
    const ids = new Set(
      consumer.downstream.received.filter(({ operation }) => operation === CREATED).map(subscriptionIn),
    );
    for (const id of ids) consumer.adopt(id ?? '');
    expect([...ids], 'the subscriptions that were confirmed').toSatisfy((all) => all.length <= 1, 'just one');
  },
);
