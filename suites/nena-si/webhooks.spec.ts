import { createHmac } from 'node:crypto';
import { clip } from '../../formats/text.js';
import { DAY, parseInstant, SECOND } from '../../formats/time.js';
import { isObject } from '../../formats/values.js';
import { SUBSCRIBERS, TEST_FEATURES } from '../common/nena/effects.js';
import { idsOf, operationsOf, type Transaction } from '../common/nena/si/model.js';
import { announcedIn, expectNotNotified, jsonOf, mentions, notificationOf } from '../common/nena/si/notifications.js';
import { optionsOf } from '../common/nena/si/settings.js';
import {
  advanceClock,
  CLOCK,
  expect,
  fail,
  notApplicable,
  setUp,
  untested,
  type Delivery,
  type EndpointOptions,
} from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import type { Subscription } from './subscribers.js';
import { check } from './suite.js';

const notifyingCheck = check.with(SUBSCRIBERS, TEST_FEATURES);

function listener({ context, subscribers }: Fixtures, options?: EndpointOptions): Promise<Subscription> {
  context.requireHook('publish');
  if (!context.target.listen?.cert)
    untested('needs a certificate for our endpoint that the target trusts: set --listen-cert and --listen-key');
  return subscribers.add(options);
}

/** One transaction, and the notification of it. */
async function notified(fixtures: Fixtures, options?: EndpointOptions): Promise<[Delivery, Transaction, Subscription]> {
  const subscription = await listener(fixtures, options);
  const transaction = await fixtures.editor.transact(2);
  const delivery = await setUp('be notified', () =>
    notificationOf(fixtures.context, subscription.endpoint, transaction.id),
  );
  return [delivery, transaction, subscription];
}

/** A transaction that the silent one would have heard of by now: a witness has heard of it and of a later one. */
async function expectSilence(
  fixtures: Fixtures,
  silent: Subscription,
  witness: Subscription,
  who: string,
): Promise<void> {
  const { context, editor } = fixtures;
  const transaction = await editor.transact();
  await notificationOf(context, witness.endpoint, transaction.id);
  await setUp('be notified again', async () => notificationOf(context, witness.endpoint, (await editor.transact()).id));
  expectNotNotified(silent.endpoint, transaction.id, who);
}

notifyingCheck('every-subscriber-is-notified', ['notify.every-subscriber'], async (fixtures) => {
  const subscriptions = [await listener(fixtures), await listener(fixtures), await listener(fixtures)];

  const { id } = await fixtures.editor.transact();

  for (const { endpoint } of subscriptions) await notificationOf(fixtures.context, endpoint, id);
});

notifyingCheck('updates-and-deletions-are-notified', ['notify.any-change'], async (fixtures) => {
  const { editor, context } = fixtures;
  const { endpoint } = await listener(fixtures);
  const { features, transaction } = await editor.make('insert', await editor.draft(1));
  await setUp('be notified of an insert', () => notificationOf(context, endpoint, transaction.id));
  const revised = await editor.revise(features);

  for (const operation of ['update', 'delete'] as const) {
    const { id } = (await editor.make(operation, revised)).transaction;
    await notificationOf(context, endpoint, id, `notification of the ${operation}`);
  }
});

notifyingCheck('notification-is-a-json-post', ['notify.message'], async (fixtures) => {
  const suffix = '/in?site=a%20b&n=1';
  const [delivery] = await notified(fixtures, { suffix });

  expect(delivery.method, 'the method').toEqual('POST');
  expect(decodeURIComponent(delivery.suffix), 'the end of the URL').toEqual(decodeURIComponent(suffix));
  expect(delivery.headers['content-type'], 'Content-Type').toMatch(
    /^application\/([\w.-]+\+)?json\b/i,
    'application/json',
  );
  expect(jsonOf(delivery), `the JSON in ${clip(delivery.body.toString(), 200)}`).toBePresent();
});

notifyingCheck('notification-counts-the-operations', ['notify.content'], async (fixtures) => {
  const [delivery, transaction] = await notified(fixtures);

  const announcement = expect(
    announcedIn(delivery).find(({ id }) => id === transaction.id),
    'the transaction',
  ).toBePresent();

  // The text's own example is a bare array of identifiers, which has no place for a count.
  const body = jsonOf(delivery);
  const isBare = (value: unknown): boolean => Array.isArray(value) && !value.some(isObject);
  if (isBare(body) || (isObject(body) && Object.values(body).some(isBare))) return;
  expect(announcement.count, 'its count').toEqual(operationsOf(transaction));
});

// Alone, because on a server with one queue for all, the held answer would fail the checks beside it.
notifyingCheck(
  'notifications-are-in-order-and-new',
  ['notify.in-order', 'notify.only-new'],
  async (fixtures) => {
    const { editor, context, history } = fixtures;
    // While the first answer is held back, a careless server lets later notifications overtake it or batches them wrongly.
    let release = (): void => undefined;
    const released = new Promise<void>((resolve) => (release = resolve));
    const { endpoint } = await listener(fixtures, { answer: () => released.then(() => 200) });
    const ids = [(await editor.transact()).id, (await editor.transact()).id, (await editor.transact()).id];
    release();
    for (const id of ids) await notificationOf(context, endpoint, id);

    await notificationOf(context, endpoint, (await editor.transact()).id);
    const marker = await notificationOf(context, endpoint, (await editor.transact()).id);

    const firstHeard = [...new Set(endpoint.deliveries.flatMap(announcedIn).map(({ id }) => id))].filter((id) =>
      ids.includes(id),
    );
    expect(firstHeard, 'the order of the announcements').toEqual(
      idsOf(await history()).filter((id) => ids.includes(id)),
    );
    if (mentions(marker, ids[0] ?? ''))
      fail(`the transaction ${ids[0]} was announced again, long after we had accepted it`);
  },
  { alone: true },
);

notifyingCheck('refused-notification-is-sent-again', ['notify.redelivered'], async (fixtures) => {
  const { editor, context } = fixtures;
  let answered = 0;
  const { endpoint } = await listener(fixtures, {
    answer: ({ body }) => (body.length > 0 && answered++ === 0 ? 503 : 200),
  });
  const { id } = await editor.transact();
  await setUp('be notified', () =>
    context.eventually('notification', () =>
      expect(
        endpoint.deliveries.find(({ status }) => status === 503),
        'a notification',
      ).toBePresent(),
    ),
  );
  const refused = endpoint.deliveries
    .filter(({ status }) => status === 503)
    .flatMap(announcedIn)
    .map((each) => each.id);

  // A server may try again on a timer or with the next transaction, so there is one.
  await editor.transact();

  const patience = (optionsOf(context).redeliverySeconds ?? 0) * SECOND || 2 * context.target.timeouts.deadlineMs;
  await context.eventually(
    'redelivery',
    () => {
      const accepted = endpoint.deliveries.filter(({ status }) => status === 200);
      const lost = [...refused, id].find((each) => !accepted.some((delivery) => mentions(delivery, each)));
      if (lost)
        fail(
          `the transaction ${lost} was not announced again after a 503 (for a slower retry, set options.redeliverySeconds)`,
        );
    },
    patience,
  );
});

notifyingCheck(
  'stalled-subscriber-delays-no-other',
  ['notify.independent'],
  async (fixtures) => {
    const { editor, context } = fixtures;
    const stall = { answer: () => new Promise<number>(() => undefined) };
    // One on each side, whichever way the server goes through its subscribers.
    const [first, prompt, last] = [
      await listener(fixtures, stall),
      await listener(fixtures),
      await listener(fixtures, stall),
    ];

    for (let round = 0; round < 2; round++) {
      const { id } = await editor.transact();
      const made = Date.now();
      const { at } = await notificationOf(context, prompt.endpoint, id, 'notification beside a stalled subscriber');

      const stalled = [first, last].flatMap(({ endpoint }) => endpoint.deliveries);
      const waitedFor = stalled.find(
        ({ at: began, abandonedAt = Infinity }) =>
          abandonedAt - began > 500 && at >= abandonedAt && at - abandonedAt < 100 && at - made > 500,
      );
      if (waitedFor)
        fail(`the notification came only when the server gave up on a stalled subscriber, after ${at - made} ms`);
    }
  },
  { alone: true },
);

notifyingCheck('expiry-zero-ends-notifications', ['subscribe.zero-ends'], async (fixtures) => {
  const [ended, witness] = [await listener(fixtures), await listener(fixtures)];

  expect(await fixtures.subscribers.end(ended.request)).toHaveStatus('2xx');

  await expectSilence(fixtures, ended, witness, 'the subscriber that was ended');
});

check.with(CLOCK, SUBSCRIBERS, TEST_FEATURES)(
  'expired-subscriber-is-not-notified',
  ['subscribe.lapses'],
  async (fixtures) => {
    const { context, subscribers } = fixtures;
    context.requireHook('clock');
    context.causes(CLOCK);
    const lapsing = await listener(fixtures);
    const end = await setUp('read expires', () =>
      expect(parseInstant(String(lapsing.expires)), 'its time').toBePresent(),
    );
    if (end - context.now() > 400 * DAY)
      untested(`the subscription lasts until ${lapsing.expires}, and we move a clock by 400 days at most`);

    await advanceClock(context, end - context.now() + 60 * SECOND);

    await expectSilence(fixtures, lapsing, await subscribers.add(), 'the expired subscriber');
  },
  { alone: true },
);

notifyingCheck('notifier-presents-a-certificate', ['notify.client-certificate'], async (fixtures) => {
  const [{ client }] = await notified(fixtures);

  if (!client) fail('the server presented no client certificate');
  if (client.problem) fail(`the server's client certificate (${client.subject}) is not trusted: ${client.problem}`);
});

notifyingCheck('notifier-refuses-an-untrusted-endpoint', ['notify.checks-endpoint'], async (fixtures) => {
  if (fixtures.context.target.listen?.url)
    untested('needs a second port, and listen.url leads to one: run without listen.url');
  const witness = await listener(fixtures);
  const { request, endpoint } = await fixtures.subscribers.draft({ untrusted: true });

  // A server may try the endpoint at once, and refuse the subscription.
  if ((await fixtures.subscribers.send(request)).status >= 400) return;

  await expectSilence(fixtures, { ...witness, endpoint }, witness, 'an endpoint with a self-made certificate');
});

notifyingCheck('notification-hmac-verifies', ['notify.hmac'], async (fixtures) => {
  const {
    secret,
    header,
    hash = 'sha256',
  } = optionsOf(fixtures.context).hmac ?? notApplicable('no shared secret is set in options.hmac');
  const [{ headers, body }] = await notified(fixtures);

  const digest = createHmac(hash, secret).update(body).digest();

  const carriers = (header ? [headers[header.toLowerCase()]] : Object.values(headers)).map(String);
  const carries = (value: string): boolean =>
    value.toLowerCase().includes(digest.toString('hex')) ||
    [digest.toString('base64'), digest.toString('base64url')].some((each) => value.includes(each));
  if (!carriers.some(carries))
    fail(`${header ?? 'no header'} ${header ? 'lacks' : 'has'} the ${hash} HMAC of the body, in hex or base64`);
});
