import { setMaxListeners } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { JSON_TYPE } from '../../../../formats/openapi.js';
import type { Notification } from '../../si/reference/notifying.js';
import type { Parts } from '../../parts.js';
import type { Book, Register } from './register.js';

export const jsonPost = (url: string, body: unknown): Notification => ({
  url: new URL(url),
  method: 'POST',
  headers: { 'Content-Type': JSON_TYPE },
  body: JSON.stringify(body),
});

/** Why the mock will not call a URL, as the rest of a sentence. */
export function callbackProblem(live: Parts, text: string): string | undefined {
  const url = URL.parse(text);
  if (url?.protocol !== 'https:') return 'must be an https:// URL.';
  if (live.mayNotify(url)) return undefined;
  return `is not on loopback. Start the mock with --notify-host ${url.hostname} to allow it.`;
}

/** Sends what one book owes, each message by itself, until it is accepted. After a crash one may come twice. */
export class Courier<Entry> {
  private readonly running = new Set<number>();
  private stopping: AbortController | undefined;

  constructor(
    private readonly live: Parts,
    private readonly register: Register,
    private readonly book: Book,
    /** Nothing, when the message cannot be addressed yet. */
    private readonly messageOf: (entry: Entry) => Notification | undefined,
  ) {}

  start(): void {
    this.stopping = new AbortController();
    setMaxListeners(0, this.stopping.signal);
    this.wake();
  }

  /** What is under way touches the store no more, so nothing has to wait for it. */
  stop(): void {
    this.stopping?.abort();
    this.stopping = undefined;
    this.running.clear();
  }

  wake(): void {
    if (!this.stopping) return;
    for (const number of this.register.owed(this.book)) {
      if (this.running.has(number)) continue;
      this.running.add(number);
      void this.carry(number, this.stopping.signal);
    }
  }

  private async carry(number: number, signal: AbortSignal): Promise<void> {
    await Promise.resolve(); // Lets the store's transaction end first.
    for (let failures = 1; !signal.aborted; failures++) {
      if (await this.attempt(number, failures, signal).catch(() => false)) break;
      await pause(this.live.backOff(failures), undefined, { signal, ref: false }).catch(() => undefined);
    }
    if (!signal.aborted) this.running.delete(number);
  }

  /** True when nothing is left to do. */
  private async attempt(number: number, count: number, signal: AbortSignal): Promise<boolean> {
    const { live, register, book } = this;
    const entry = register.stillOwed<Entry>(book, number);
    if (!entry) return true;
    const message = this.messageOf(entry);
    const finished = (message !== undefined && (await live.post(message))) || count >= live.drAttempts();
    if (finished && !signal.aborted) register.discharge(book, number);
    return finished;
  }
}
