import { createHmac } from 'node:crypto';
import { request, type Agent, type RequestOptions } from 'node:https';
import { rootCertificates } from 'node:tls';
import { SECOND } from '../../../../formats/time.js';
import type { MockContext } from '../../../host/definition.js';
import { allowedHosts, loopbackLookup, namesLoopback } from '../../core/destinations.js';
import type { Identities } from '../../core/identities.js';
import { isGap, operationsIn, type Subscriber, type Transaction } from './model.js';
import type { Parts } from '../../parts.js';

export interface Notification {
  url: URL;
  method: string;
  headers: Record<string, string>;
  body: string;
}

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

const TIMEOUT = 10 * SECOND;
const FIRST_RETRY = 100;
const SLOWEST_RETRY = 60 * SECOND;

export function notifying(
  { store, notifyHosts }: MockContext,
  live: Parts,
  identities: Identities,
  agent: Agent,
): NotifyingParts {
  const allowed = allowedHosts(notifyHosts);
  const { authority, server, hmacSecret } = identities;

  return {
    mayNotify: (url) => namesLoopback(url) || allowed.has(url.hostname),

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

    notifierTls: ({ hostname }) => ({
      cert: server.cert,
      key: server.key,
      ca: allowed.has(hostname) ? [authority.cert, ...rootCertificates] : authority.cert,
      rejectUnauthorized: true,
    }),

    // The guard is applied again, since a stored subscriber can outlive the flag that allowed it. A redirect is a refusal.
    post: ({ url, method, headers, body }) =>
      new Promise((resolve) => {
        if (url.protocol !== 'https:' || !live.mayNotify(url)) return resolve(false);
        const lookup = allowed.has(url.hostname) ? undefined : loopbackLookup();
        const sent = request(url, { ...live.notifierTls(url), method, headers, agent, lookup }, (reply) => {
          const { statusCode = 0 } = reply.on('error', () => undefined).resume();
          resolve(statusCode >= 200 && statusCode < 300);
        });
        const timer = setTimeout(() => sent.destroy(new Error('No answer.')), TIMEOUT).unref();
        sent.on('error', () => resolve(false));
        sent.on('close', () => {
          clearTimeout(timer);
          resolve(false);
        });
        sent.end(body);
      }),

    async deliver(subscriber, batch) {
      const accepted = await live.post(live.notification(subscriber, batch));
      if (accepted) live.dequeue(subscriber, batch);
      return accepted;
    },

    dequeue: ({ id }, batch) =>
      void store.run('UPDATE subscribers SET notified = ? WHERE id = ?', batch.at(-1)?.number ?? 0, id),

    backOff: (failures) => Math.min(FIRST_RETRY * 2 ** (failures - 1), SLOWEST_RETRY),
  };
}
