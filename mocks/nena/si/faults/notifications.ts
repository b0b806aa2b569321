import { setTimeout as pause } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Variant } from '../../../host/variant.js';
import { operationsIn } from '../../core/model.js';
import type { Notification } from '../../core/outbound.js';
import { fault, type Alter } from '../alterations.js';

const onNotification =
  (edit: (notification: Notification) => Partial<Notification>): Alter =>
  (reference) => ({ post: (notification) => reference.post({ ...notification, ...edit(notification) }) });

const inArrays: Alter = (_, live) => ({
  notificationBody: (batch) => JSON.stringify(batch.map((each) => live.announcement(each))),
});

export const notificationFaults: Variant[] = [
  fault(
    'subscribers-share-one-queue',
    'notify.every-subscriber',
    'Lets subscribers compete for each notification, so that only one gets it.',
    (reference, live) => {
      const taken = new Set<number>();
      return {
        deliver(subscriber, batch) {
          if (batch.every(({ number }) => taken.size < taken.add(number).size))
            return reference.deliver(subscriber, batch);
          live.dequeue(subscriber, batch);
          return Promise.resolve(true);
        },
      };
    },
  ),
  ...(['update', 'delete'] as const).map((operation) =>
    fault(
      `${operation}s-are-not-notified`,
      'notify.any-change',
      `Announces no transaction that only ${operation}s.`,
      (reference) => ({
        queueOf: (subscriber) =>
          reference.queueOf(subscriber).filter((each) => each.items[0]?.[`${operation}Count`] !== operationsIn(each)),
      }),
    ),
  ),
  fault(
    'notification-is-a-put',
    'notify.message',
    'Notifies with PUT.',
    onNotification(() => ({ method: 'PUT' })),
  ),
  fault(
    'notification-loses-the-query',
    'notify.message',
    "Drops the query of the subscriber's URL.",
    onNotification(({ url }) => ({ url: new URL(url.pathname, url) })),
  ),
  fault(
    'notification-is-sent-as-a-form',
    'notify.message',
    "Leaves its HTTP library's default media type on the JSON.",
    onNotification(({ headers }) => ({ headers: { ...headers, 'Content-Type': 'application/x-www-form-urlencoded' } })),
  ),
  fault(
    'notification-counts-layers',
    'notify.content',
    'Announces the number of layers as the count.',
    (reference) => ({
      announcement: (transaction) => ({
        ...reference.announcement(transaction),
        operationsCount: transaction.items.length,
      }),
    }),
  ),
  fault('notification-has-no-count', 'notify.content', 'Announces an object with only the identifier.', (_, live) => ({
    announcement: (transaction) => ({ transactionId: live.idOf(transaction) }),
  })),
  fault(
    'notifications-repeat-the-past',
    'notify.only-new',
    'Announces everything since subscribing, each time.',
    (reference, live) => ({
      ...inArrays(reference, live),
      notification: (subscriber, batch) => {
        const earlier = live.log().filter(({ number }) => number > subscriber.joined && number <= subscriber.notified);
        return reference.notification(subscriber, [...earlier, ...batch]);
      },
    }),
  ),
  fault(
    'backlog-is-newest-first',
    'notify.in-order',
    'Announces a backlog from the newest to the oldest.',
    (reference, live) => ({
      ...inArrays(reference, live),
      nextBatch: (queue) => queue,
      notification: (subscriber, batch) => reference.notification(subscriber, batch.toReversed()),
    }),
  ),
  fault(
    'one-sender-for-all',
    'notify.independent',
    'Sends one notification at a time, so a silent subscriber holds up the rest.',
    (reference) => {
      const inTurn = pLimit(1);
      let stopped = false;
      return {
        // Those that wait give up when the one before them fails, so that the mock can still be closed.
        post: (notification) =>
          inTurn(async () => {
            if (stopped) return false;
            stopped = !(await reference.post(notification));
            if (stopped) void pause(0).then(() => (stopped = false));
            return !stopped;
          }),
      };
    },
  ),
  fault('refused-notification-is-dropped', 'notify.redelivered', 'Takes any answer for acceptance.', (reference) => ({
    post: (notification) => reference.post(notification).then(() => true),
  })),
  fault(
    'notifier-has-no-certificate',
    'notify.client-certificate',
    'Notifies without a client certificate.',
    (reference) => ({
      notifierTls: (url) => ({ ...reference.notifierTls(url), cert: undefined, key: undefined }),
    }),
  ),
  fault(
    'notifier-trusts-any-endpoint',
    'notify.checks-endpoint',
    "Does not verify the endpoint's certificate.",
    (reference) => ({
      notifierTls: (url) => ({ ...reference.notifierTls(url), rejectUnauthorized: false }),
    }),
  ),
  fault('hmac-covers-other-bytes', 'notify.hmac', 'Signs the JSON in another layout than it sends.', (reference) => ({
    signatureHeaders: (body, secret) => reference.signatureHeaders(JSON.stringify(JSON.parse(body), null, 2), secret),
  })),
];
