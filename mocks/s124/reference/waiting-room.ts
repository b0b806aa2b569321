import { isDiskFull } from '../../host/disk.js';
import type { Store } from '../../host/store.js';

/** Holds long polls. A waiting poll costs one timer, and is looked at only when its session has news. */
export class WaitingRoom {
  /** How many polls are waiting. */
  size = 0;
  private readonly waiting = new Map<string, Set<(closing?: boolean) => void>>();
  private readonly woken = new Set<string>();
  private readonly store: Store;

  constructor(store: Store) {
    this.store = store;
  }

  /** The first thing that `take` gives after a wake. Once the caller has gone, `take` is not called. */
  wait<T>(session: string, ms: number, signal: AbortSignal, take: () => T | undefined): Promise<T | undefined> {
    return new Promise((resolve, reject) => {
      const polls = this.waiting.get(session) ?? new Set();
      const leave = (): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', giveUp);
        if (polls.delete(look)) this.size--;
        if (polls.size === 0) this.waiting.delete(session);
      };
      const giveUp = (): void => look(true);
      const look = (closing = false): void => {
        try {
          const taken = closing ? undefined : take();
          if (taken === undefined && !closing) return;
          resolve(taken);
        } catch (error) {
          reject(error as Error);
        }
        leave();
      };
      const timer = setTimeout(giveUp, ms);
      signal.addEventListener('abort', giveUp);
      this.waiting.set(session, polls.add(look));
      this.size++;
      if (signal.aborted) giveUp();
    });
  }

  /** The polls look once the present transaction is over, and share one write to disk. */
  wake(session: string): void {
    if (!this.waiting.has(session)) return;
    if (this.woken.size === 0) setImmediate(() => this.serveWoken());
    this.woken.add(session);
  }

  wakeAll(): void {
    for (const session of this.waiting.keys()) this.wake(session);
  }

  /** Ends every poll with nothing. */
  empty(): void {
    for (const polls of this.waiting.values()) for (const look of polls) look(true);
  }

  private serveWoken(): void {
    const polls = [...this.woken].flatMap((session) => [...(this.waiting.get(session) ?? [])]);
    this.woken.clear();
    try {
      if (polls.length > 0) this.store.transaction(() => polls.forEach((look) => look()));
    } catch (error) {
      if (!isDiskFull(error)) throw error; // The polls have their messages, which stay queued and will come again.
    }
  }
}
