import { randomUUID } from 'node:crypto';
import { DAY, SECOND } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { status } from '../../../host/responses.js';
import { fault, onJson, refusesWith, unlessRefused } from '../alterations.js';
import { refuse } from '../reference/refusal.js';

export const subscriberFaults: Variant[] = [
  fault(
    'subscriber-name-is-mangled',
    'subscribe.returns-subscriber',
    'Reads the name as Latin-1.',
    onJson('subscribe', (body) => ({ ...body, name: Buffer.from(String(body.name)).toString('latin1') })),
  ),
  fault(
    'subscriber-url-is-decoded-twice',
    'subscribe.returns-subscriber',
    'Decodes notifyUrl twice, which turns a plus into a space.',
    onJson('subscribe', (body) => ({ ...body, url: String(body.url).replaceAll('+', ' ') })),
  ),
  fault(
    'subscriber-id-is-per-client',
    'subscribe.unique-id',
    "Gives all of a client's subscribers the same id.",
    () => {
      const id = randomUUID();
      return { newSubscriberId: () => id };
    },
  ),
  fault('plain-http-is-accepted', 'subscribe.https-only', 'Accepts a notifyUrl without TLS.', (reference) => ({
    vetUrl: (url) => reference.vetUrl(url.replace(/^http:/, 'https:')),
  })),
  fault(
    'expires-is-read-as-seconds',
    'subscribe.expires',
    'Takes seconds for milliseconds when it writes expires, which gives 1970.',
    (reference) => ({
      describeSubscriber: (subscriber) =>
        reference.describeSubscriber({ ...subscriber, expires: Number(subscriber.expires) / SECOND }),
    }),
  ),
  fault('expiry-is-ignored', 'subscribe.expiry-honoured', 'Makes every subscription last a month.', () => ({
    lifetime: () => 30 * DAY,
  })),
  fault('expiry-0-does-nothing', 'subscribe.zero-ends', 'Answers an expiry of 0, and goes on notifying.', () => ({
    unsubscribe: () => undefined,
  })),
  fault(
    'expiry-0-ends-all',
    'subscribe.zero-ends',
    "Ends all of the client's subscriptions on an expiry of 0.",
    (reference, live) => ({
      unsubscribe: ({ owner }) =>
        live
          .subscribers()
          .filter((each) => each.owner === owner)
          .map((each) => reference.unsubscribe(each))[0],
    }),
  ),
  fault('subscriptions-never-lapse', 'subscribe.lapses', 'Goes on notifying after expires.', () => ({
    hasLapsed: () => false,
  })),

  fault('commit-is-204', 'commit.200', 'Answers a commit with 204.', (reference) => ({
    async commit(call) {
      await reference.commit(call);
      return status(204);
    },
  })),
  fault(
    'second-commit-fails',
    'commit.idempotent',
    'Lets a repeated commit break a unique key.',
    (reference, live) => ({
      recordCommit(subscriber, transaction) {
        if (live.commitsOf(subscriber).has(transaction.number)) refuse('failure', 'Duplicate key.');
        reference.recordCommit(subscriber, transaction);
      },
    }),
  ),
  fault(
    'commit-ignores-the-subscriber',
    'commit.480',
    'Acknowledges a commit for an unknown subscriber.',
    (reference) => ({
      commit: (call) =>
        unlessRefused(
          () => reference.commit(call),
          () => status(200),
          'unknown-subscriber',
        ),
    }),
  ),
  fault(
    'commit-ignores-the-transaction',
    'commit.481',
    'Acknowledges a commit of an unknown transaction.',
    (reference) => ({
      commit: (call) =>
        unlessRefused(
          () => reference.commit(call),
          () => status(200),
          'unknown-transaction',
        ),
    }),
  ),
  fault(
    'commit-is-a-high-water-mark',
    'committed.exact',
    'Takes a commit to cover all earlier transactions.',
    (reference, live) => ({
      commitsOf(subscriber) {
        const highest = Math.max(...reference.commitsOf(subscriber));
        return new Set(live.log().flatMap(({ number }) => (number <= highest ? number : [])));
      },
    }),
  ),
  fault(
    'not-committed-starts-after-the-last-commit',
    'committed.partition',
    'Forgets a transaction that the subscriber skipped.',
    (reference, live) => ({
      outstandingFor(subscriber) {
        const highest = Math.max(...live.commitsOf(subscriber));
        return reference.outstandingFor(subscriber).filter(({ number }) => number > highest);
      },
    }),
  ),
  fault(
    'not-committed-is-frozen',
    'committed.partition',
    'Fills notCommitted when the client subscribes, and never again.',
    (reference) => ({
      outstandingFor: (subscriber) =>
        reference.outstandingFor(subscriber).filter(({ number }) => number <= subscriber.joined),
    }),
  ),
  fault(
    'committed-is-in-commit-order',
    'committed.ordered',
    'Lists commits in the order in which they came.',
    (_, live) => ({
      committedBy: (subscriber) =>
        [...live.commitsOf(subscriber)].flatMap((number) => live.log().filter((each) => each.number === number)),
    }),
  ),
  fault(
    'not-committed-is-sorted-as-text',
    'committed.ordered',
    'Sorts notCommitted by identifier, as text.',
    (reference, live) => ({
      outstandingFor: (subscriber) =>
        reference.outstandingFor(subscriber).toSorted((a, b) => live.idOf(a).localeCompare(live.idOf(b))),
    }),
  ),
  fault(
    'commits-are-shared',
    'committed.per-subscriber',
    "Records a commit for all of the client's subscribers.",
    (reference, live) => ({
      recordCommit: (_, transaction) => live.subscribers().forEach((each) => reference.recordCommit(each, transaction)),
    }),
  ),
  fault(
    'unknown-subscriber-is-404',
    'committed.480',
    'Answers 404 for an unknown subscriber.',
    refusesWith(404, 'unknown-subscriber'),
  ),
];
