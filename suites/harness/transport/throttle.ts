import { setTimeout as pause } from 'node:timers/promises';
import { SECOND } from '../../../formats/time.js';
import { Blocked } from '../signals.js';
import type { Breaker } from './breaker.js';
import type { Pacer } from './pacer.js';
import type { Reply } from './reply.js';
import type { Sent } from './sent.js';

const FIRST_BACKOFF_MS = 100;
const LONGEST_BACKOFF_MS = 8 * SECOND;
/** How long a request that was held back still counts as held once it has left, since a long poll may never end. */
const SETTLING_MS = SECOND;

/** The delay that a `Retry-After` header asks for, in milliseconds. */
export function retryAfter(reply: Reply): number | undefined {
  const value = reply.header('retry-after') ?? '';
  const seconds = /^\d+(?=$|\s*[;(])/.exec(value)?.[0]; // SIP allows a comment or parameters after the number.
  const delay = seconds ? Number(seconds) * SECOND : Date.parse(value) - Date.now();
  return Number.isNaN(delay) ? undefined : Math.max(delay, FIRST_BACKOFF_MS);
}

export interface Sending {
  request: Pick<Sent, 'method' | 'url'>;
  /** The status by which this protocol asks a client to slow down. */
  tooFast: number;
  signal?: AbortSignal;
}

/** Holds one check's requests back: to keep to `--rate`, and for as long as the target says that they come too fast. */
export class Throttle {
  /** How long its requests have been held back in all. */
  heldMs = 0;
  /** Set once a rate limit did not clear. Whatever the check made of that, it is blocked. */
  obstacle: Blocked | undefined;
  private readonly pacer: Pacer;
  private readonly breaker: Breaker;
  private readonly limitMs: number;
  private readonly held = new Map<Sending, number>();

  constructor(pacer: Pacer, breaker: Breaker, limitMs: number) {
    this.pacer = pacer;
    this.breaker = breaker;
    this.limitMs = limitMs;
  }

  /** Whether an answer may be missing only because its request has yet to leave. */
  get isHolding(): boolean {
    return [...this.held.values()].some((until) => Date.now() < until + SETTLING_MS);
  }

  /** Calls `attempt` in its turn, and again after a growing pause while the answer is "too fast". */
  async send(sending: Sending, attempt: () => Promise<Reply>): Promise<Reply> {
    const { request, tooFast } = sending;
    let end: number | undefined;
    try {
      for (let backoff = FIRST_BACKOFF_MS; ; backoff = Math.min(2 * backoff, LONGEST_BACKOFF_MS)) {
        await this.hold(sending, this.pacer.claim());
        const reply = await attempt();
        if (reply.status !== tooFast) {
          this.breaker.rateLimitLifted(request);
          return reply;
        }
        const left = (end ??= Date.now() + this.limitMs) - Date.now();
        // The random share keeps requests that were refused together from coming back together.
        const delay = Math.max(retryAfter(reply) ?? 0, Math.min(backoff * (0.5 + Math.random() / 2), left));
        if (left <= 0 || delay > left || this.breaker.isRateLimited(request)) throw this.giveUp(request, reply);
        await this.hold(sending, delay);
      }
    } finally {
      this.held.delete(sending);
    }
  }

  private async hold(sending: Sending, ms: number): Promise<void> {
    if (ms <= 0) return;
    const { signal } = sending;
    this.held.set(sending, Date.now() + ms);
    this.heldMs += ms;
    await pause(ms, undefined, { signal }).catch(() => signal?.throwIfAborted());
  }

  private giveUp(request: Sending['request'], reply: Reply): Blocked {
    this.breaker.rateLimitPersisted(request);
    const asked = reply.header('retry-after');
    const answer = `${reply.status}${asked ? ` with Retry-After: ${asked}` : ''}`;
    const blocked = new Blocked(
      `the target's rate limit did not clear: it answers ${answer}. ` +
        `Send fewer requests with --rate, or wait longer than ${this.limitMs} ms with timeouts.rateLimitMs`,
      reply,
    );
    this.obstacle ??= blocked;
    return blocked;
  }
}
