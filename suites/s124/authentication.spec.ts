/** Callers with no credentials, or with wrong ones. */
import {
  expect,
  fail,
  hasCredentials,
  NoResponse,
  notApplicable,
  quietly,
  setUp,
  untested,
  statusMatches,
  withForgedCertificate,
  withoutCredentials,
  withWrongCredentials,
  type Client,
  type Context,
  type Reply,
} from '../harness/index.js';
import { answerToPoll } from '../common/s124/channel.js';
import { Consumer } from '../common/s124/consumer.js';
import { SESSIONS, TEST_WARNINGS } from '../common/s124/effects.js';
import { datasetIdentifier } from '../common/s124/properties.js';
import { Service } from '../common/s124/service.js';
import { check } from './suite.js';

const usesHeaders = ({ target }: Context): boolean => Object.keys(target.headers ?? {}).length > 0;

/** Where a certificate is the credential, ending the connection is a refusal too. */
async function expectRefused(context: Context, request: Promise<Reply>): Promise<void> {
  try {
    expect(await request).toHaveStatus('4xx');
  } catch (error) {
    const hungUp = error instanceof NoResponse && ['handshake', 'dropped'].includes(error.kind);
    if (!hungUp || usesHeaders(context)) throw error;
  }
}

const strangers = {
  anonymous: [
    'auth.refuses-anonymous',
    (context: Context) => (usesHeaders(context) ? withoutCredentials(context) : context.http.as({})),
  ],
  impostor: [
    'auth.refuses-wrong-credentials',
    (context: Context) =>
      usesHeaders(context) || context.target.accounts.wrong
        ? withWrongCredentials(context)
        : withForgedCertificate(context),
  ],
} as const;

/** A refusal comes at once, so a poll that is held open was accepted. */
async function poll({ target }: Context, { http }: Service, url: string): Promise<Reply> {
  return (
    (await answerToPoll(http, url, target.timeouts.requestMs)) ??
    fail(`${url} held the poll open instead of refusing it`)
  );
}

/** A request to each interface that only serves a session. */
function sessionRequests(context: Context, consumer: Consumer, messageId: string): (() => Promise<Reply>)[] {
  return [
    () => poll(context, consumer.service, 'downstream/'),
    () => poll(context, consumer.service, 'cack/'),
    () => consumer.acknowledge({ id: messageId }),
  ];
}

for (const [name, [requirement, stranger]] of Object.entries(strangers)) {
  const clientFor = async (context: Context): Promise<Client> => {
    if (!hasCredentials(context))
      untested('needs credentials to leave out or spoil: set --header, or --cert and --key');
    return stranger(context);
  };

  check.with(TEST_WARNINGS)(`${name}-cannot-read`, [requirement], async ({ context, specimens }) => {
    const service = new Service(context, await clientFor(context));

    await expectRefused(context, service.list());
    await expectRefused(context, service.get(...specimens.all.slice(0, 1).map(({ id }) => datasetIdentifier(id))));
    for (const { id } of specimens.all.slice(0, 1)) await expectRefused(context, service.status(id));
  });

  check.with(SESSIONS)(`${name}-cannot-subscribe`, [requirement], async ({ context }) => {
    const consumer = new Consumer(context, await clientFor(context));

    // A session by itself gives nothing away, so the refusal may come at either step.
    const subscribing = consumer
      .createSession()
      .then((reply) => (reply.status < 300 ? consumer.startSubscription() : reply));

    await expectRefused(context, subscribing);
  });

  check.with(SESSIONS, TEST_WARNINGS)(`${name}-cannot-poll-or-acknowledge`, [requirement], async ({ context }) => {
    const consumer = new Consumer(context, await clientFor(context));
    // With a session if the target hands one out, and otherwise without.
    await quietly(() => consumer.createSession());

    for (const request of sessionRequests(context, consumer, context.unique())) await expectRefused(context, request());
  });

  check.with(SESSIONS, TEST_WARNINGS)(
    `${name}-cannot-use-a-session`,
    ['auth.whole-session'],
    async ({ context, consumer: start }) => {
      const { identity } = await clientFor(context);
      const owner = await start();
      await setUp('subscribe', () => owner.subscribe());
      const headers = { ...identity.headers, Cookie: owner.cookieHeader };
      const borrower = new Consumer(context, context.http.as({ ...identity, headers }));
      const listing = await quietly(() => borrower.listSubscriptions());
      if (listing && statusMatches(listing.status, '2xx'))
        notApplicable('the session cookie stands in for credentials');

      for (const request of sessionRequests(context, borrower, owner.downstream.received[0]?.id ?? context.unique()))
        await expectRefused(context, request());
    },
  );

  check(`${name}-cannot-get-capabilities`, ['auth.capabilities'], async ({ context }) => {
    await expectRefused(context, new Service(context, await clientFor(context)).capabilities());
  });
}
