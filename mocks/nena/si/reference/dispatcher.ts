import { setMaxListeners } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import type { Store } from '../../../host/store.js';
import type { Subscriber } from './model.js';
import type { Parts } from '../../parts.js';

/**
 * Works through each subscriber's queue by itself, in order. A queue is a stored place in the log, which moves only
 * once a notification is accepted: after a crash one may come twice, but none is lost.
 */
export class Dispatcher {
  private readonly running = new Map<string, Promise<void>>();
  private readonly live: Parts;
  private readonly store: Store;
  private stopping = new AbortController();

  constructor(live: Parts, store: Store) {
    this.live = live;
    this.store = store;
  }

  /** Starts on every queue that is not being worked on. */
  wake(): void {
    if (this.stopping.signal.aborted) return;
    for (const { id } of this.live.subscribers()) {
      if (!this.running.has(id)) this.running.set(id, this.drain(id, this.stopping.signal));
    }
  }

  /** Drops the attempts and waits that are under way. The queues stay. */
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
    const { live } = this;
    await Promise.resolve(); // Lets `wake` record this run before it can end.
    for (let failures = 0; !signal.aborted;) {
      const subscriber = this.store.get<Subscriber>('SELECT * FROM subscribers WHERE id = ?', id);
      if (!subscriber || live.hasLapsed(subscriber)) break;
      const batch = live.nextBatch(live.queueOf(subscriber));
      if (batch.length === 0) break;
      failures = (await live.deliver(subscriber, batch).catch(() => false)) ? 0 : failures + 1;
      if (failures > 0) await pause(live.backOff(failures), undefined, { signal, ref: false }).catch(() => undefined);
    }
    this.running.delete(id);
  }
}
