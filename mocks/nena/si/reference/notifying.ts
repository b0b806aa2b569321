import { createHmac } from 'node:crypto';
import type { MockContext } from '../../../host/definition.js';
import type { Identities } from '../../core/identities.js';
import { operationsIn, type Transaction } from '../../core/model.js';
import type { Notification, Outbound } from '../../core/outbound.js';
import type { TransactionIds } from '../../core/transaction-ids.js';
import type { History } from './history.js';
import { isGap, type Subscriber } from './model.js';

export class Notifying {
  constructor(
    private readonly context: MockContext,
    private readonly identities: Identities,
    private readonly ids: TransactionIds,
    private readonly outbound: Outbound,
    private readonly history: History,
  ) {}

  /** What the subscriber has yet to accept, oldest first. */
  queueOf({ notified }: Subscriber): readonly Transaction[] {
    const log = this.history.log();
    return log.slice(log.findLastIndex(({ number }) => number <= notified) + 1).filter((each) => !isGap(each));
  }

  /** Those of the queue that go into the next notification. */
  nextBatch(queue: readonly Transaction[]): readonly Transaction[] {
    return queue.slice(0, 1);
  }

  announcement(transaction: Transaction): Record<string, unknown> {
    return {
      transactionId: this.ids.idOf(transaction),
      operationsCount: operationsIn(transaction),
    };
  }

  notificationBody([transaction]: readonly Transaction[]): string {
    return JSON.stringify(transaction && this.announcement(transaction));
  }

  signatureHeaders(body: string, secret: string): Record<string, string> {
    return {
      'X-Signature-256': `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`,
    };
  }

  notification({ url }: Subscriber, batch: readonly Transaction[]): Notification {
    const body = this.notificationBody(batch);
    const headers = { 'Content-Type': 'application/json', ...this.signatureHeaders(body, this.identities.hmacSecret) };
    return { url: new URL(url), method: 'POST', headers, body };
  }

  /** Sends a batch, and takes it off the queue if it is accepted. */
  async deliver(subscriber: Subscriber, batch: readonly Transaction[]): Promise<boolean> {
    const accepted = await this.outbound.post(this.notification(subscriber, batch));
    if (accepted) this.dequeue(subscriber, batch);
    return accepted;
  }

  dequeue({ id }: Subscriber, batch: readonly Transaction[]): void {
    this.context.store.run('UPDATE subscribers SET notified = ? WHERE id = ?', batch.at(-1)?.number ?? 0, id);
  }
}
