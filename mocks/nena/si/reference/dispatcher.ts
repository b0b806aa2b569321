import { setMaxListeners } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import type { Store } from '../../../host/store.js';
import type { Outbound } from '../../core/outbound.js';
import type { Subscriber } from './model.js';
import type { Notifying } from './notifying.js';
import type { Subscribing } from './subscribing.js';

/**
 * Works through each subscriber's queue by itself, in order. A queue is a stored place in the log, which moves only
 * once a notification is accepted: after a crash one may come twice, but none is lost.
 */
export class Dispatcher {
  private readonly running = new Map<string, Promise<void>>();
  private stopping = new AbortController();

  constructor(
    private readonly store: Store,
    private readonly subscribing: Subscribing,
    private readonly notifying: Notifying,
    private readonly outbound: Outbound,
  ) {}

  /** Starts on every queue that is not being worked on. */
  wake(): void {
    if (this.stopping.signal.aborted) return;
    for (const { id } of this.subscribing.subscribers()) {
      if (!this.running.has(id)) this.running.set(id, this.drain(id, this.stopping.signal));
    }
  }

  /** Ends each run after its present attempt. The queues stay. */
  async stop(): Promise<void> {
    this.stopping.abort();
    await Promise.all(this.running.values());
  }

  start(): void {
    this.stopping = new AbortController();
    setMaxListeners(0, this.stopping.signal);
    this.wake();
  }

  private async drain(id: string, signal: AbortSignal): Promise<void> {
    const { subscribing, notifying, outbound } = this;
    await Promise.resolve(); // Lets `wake` record this run before it can end.
    for (let failures = 0; !signal.aborted;) {
      const subscriber = this.store.get<Subscriber>('SELECT * FROM subscribers WHERE id = ?', id);
      if (!subscriber || subscribing.hasLapsed(subscriber)) break;
      const batch = notifying.nextBatch(notifying.queueOf(subscriber));
      if (batch.length === 0) break;
      failures = (await notifying.deliver(subscriber, batch).catch(() => false)) ? 0 : failures + 1;
      if (failures > 0)
        await pause(outbound.backOff(failures), undefined, { signal, ref: false }).catch(() => undefined);
    }
    this.running.delete(id);
  }
}
