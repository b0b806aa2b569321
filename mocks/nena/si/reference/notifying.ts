import { createHmac } from 'node:crypto';
import type { RequestOptions } from 'node:https';
import type { MockContext } from '../../../host/definition.js';
import type { Notification, Outbound } from '../../core/outbound.js';
import type { Identities } from '../../core/identities.js';
import { isGap, operationsIn, type Subscriber, type Transaction } from './model.js';
import type { Parts } from '../../parts.js';

export type { Notification };

export interface NotifyingParts {
  mayNotify(url: URL): boolean;
  /** What the subscriber has yet to accept, oldest first. */
  queueOf(subscriber: Subscriber): readonly Transaction[];
  /** Those of the queue that go into the next notification. */
  nextBatch(queue: readonly Transaction[]): readonly Transaction[];
  announcement(transaction: Transaction): Record<string, unknown>;
  notificationBody(batch: readonly Transaction[]): string;
  signatureHeaders(body: string, secret: string): Record<string, string>;
  notification(subscriber: Subscriber, batch: readonly Transaction[]): Notification;
  notifierTls(url: URL): RequestOptions;
  /** True when the subscriber accepted it. */
  post(notification: Notification): Promise<boolean>;
  /** Sends a batch, and takes it off the queue if it is accepted. */
  deliver(subscriber: Subscriber, batch: readonly Transaction[]): Promise<boolean>;
  dequeue(subscriber: Subscriber, batch: readonly Transaction[]): void;
  /** The wait, in milliseconds, after that many failures in a row. */
  backOff(failures: number): number;
}

export function notifying(
  { store }: MockContext,
  live: Parts,
  identities: Identities,
  outbound: Outbound,
): NotifyingParts {
  const { hmacSecret } = identities;

  return {
    mayNotify: (url) => outbound.mayNotify(url),

    queueOf({ notified }) {
      const log = live.log();
      return log.slice(log.findLastIndex(({ number }) => number <= notified) + 1).filter((each) => !isGap(each));
    },

    nextBatch: (queue) => queue.slice(0, 1),

    announcement: (transaction) => ({
      transactionId: live.idOf(transaction),
      operationsCount: operationsIn(transaction),
    }),

    notificationBody: ([transaction]) => JSON.stringify(transaction && live.announcement(transaction)),

    signatureHeaders: (body, secret) => ({
      'X-Signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
    }),

    notification({ url }, batch) {
      const body = live.notificationBody(batch);
      const headers = { 'Content-Type': 'application/json', ...live.signatureHeaders(body, hmacSecret) };
      return { url: new URL(url), method: 'POST', headers, body };
    },

    notifierTls: (url) => outbound.notifierTls(url),
    post: (notification) => outbound.post(notification),

    async deliver(subscriber, batch) {
      const accepted = await live.post(live.notification(subscriber, batch));
      if (accepted) live.dequeue(subscriber, batch);
      return accepted;
    },

    dequeue: ({ id }, batch) =>
      void store.run('UPDATE subscribers SET notified = ? WHERE id = ?', batch.at(-1)?.number ?? 0, id),

    backOff: (failures) => outbound.backOff(failures),
  };
}
