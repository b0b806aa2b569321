import { setMaxListeners } from 'node:events';
import { setTimeout as pause } from 'node:timers/promises';
import { JSON_TYPE } from '../../../../formats/openapi.js';
import type { Notification, Outbound } from '../../core/outbound.js';
import type { Table, Register } from './register.js';

export const jsonPost = (url: string, body: unknown): Notification => ({
  url: new URL(url),
  method: 'POST',
  headers: { 'Content-Type': JSON_TYPE },
  body: JSON.stringify(body),
});

/** Why the mock will not call a URL, as the rest of a sentence. */
export function callbackProblem(outbound: Outbound, text: string): string | undefined {
  const url = URL.parse(text);
  if (url?.protocol !== 'https:') return 'must be an https:// URL.';
  if (outbound.mayNotify(url)) return undefined;
  return `is not on loopback. Start the mock with --notify-host ${url.hostname} to allow it.`;
}

/** About a day, at the slowest pace of retries. */
const ATTEMPTS = 1440;

export class Retries {
  /** How often a message is tried before it is given up. */
  mostAttempts(): number {
    return ATTEMPTS;
  }
}

/** Sends each undelivered message of one table until it is accepted. After a crash, one may be sent twice. */
export class Courier<Entry> {
  private readonly running = new Set<number>();
  private stopping: AbortController | undefined;

  constructor(
    private readonly outbound: Outbound,
    private readonly retries: Retries,
    private readonly register: Register,
    private readonly table: Table,
    /** Nothing, when the message cannot be addressed yet. */
    private readonly messageOf: (entry: Entry) => Notification | undefined,
  ) {}

  start(): void {
    this.stopping = new AbortController();
    setMaxListeners(0, this.stopping.signal);
    this.wake();
  }

  /** A delivery that is under way no longer touches the store, so nothing has to wait for it. */
  stop(): void {
    this.stopping?.abort();
    this.stopping = undefined;
    this.running.clear();
  }

  wake(): void {
    if (!this.stopping) return;
    for (const number of this.register.undelivered(this.table)) {
      if (this.running.has(number)) continue;
      this.running.add(number);
      void this.deliver(number, this.stopping.signal);
    }
  }

  private async deliver(number: number, signal: AbortSignal): Promise<void> {
    await Promise.resolve(); // Lets the store's transaction end first.
    for (let failures = 1; !signal.aborted; failures++) {
      if (await this.attempt(number, failures, signal).catch(() => false)) break;
      await pause(this.outbound.backOff(failures), undefined, { signal, ref: false }).catch(() => undefined);
    }
    if (!signal.aborted) this.running.delete(number);
  }

  /** True when nothing is left to do. */
  private async attempt(number: number, count: number, signal: AbortSignal): Promise<boolean> {
    const { outbound, retries, register, table } = this;
    const entry = register.ifUndelivered<Entry>(table, number);
    if (!entry) return true;
    const message = this.messageOf(entry);
    const finished = (message !== undefined && (await outbound.post(message))) || count >= retries.mostAttempts();
    if (finished && !signal.aborted) register.markDelivered(table, number);
    return finished;
  }
}
