import { setTimeout as pause } from 'node:timers/promises';
import { Interrupted, Violation } from './signals.js';
import { NoResponse } from './transport/failure.js';

const FIRST_INTERVAL_MS = 20;
const LONGEST_INTERVAL_MS = 400;
const MARGIN = 3;
const SHARE_ONCE_LATE = 0.2;

/** An effect did not show in time. */
export class Overdue extends Violation {}

interface History {
  deadlineMs: number;
  slowestMs: number;
  missed: boolean;
}

/** Whether a missed deadline has already cost the target its conformance. The workers of a run share one. */
export interface Lateness {
  proven: boolean;
}

interface Waiter {
  signal?: AbortSignal;
  /** Whether a request that could show the effect is still waiting for its turn. The deadline then waits too. */
  isHeldBack?(): boolean;
}

/**
 * Polls for effects, and remembers how they have behaved in this run. A target is first failed only after the whole
 * deadline. From then on, waits are cut to a fifth of it, and those for the effect that was missed to nothing, but never
 * to less than a few times the slowest effect so far. A broken target thus costs one deadline, not one for each check.
 */
export class Patience {
  readonly lateness: Lateness;
  private readonly history = new Map<string, History>();

  constructor(lateness: Lateness = { proven: false }) {
    this.lateness = lateness;
  }

  /** Repeats `attempt` until it ends without a violation. */
  async until<T>(effect: string, deadlineMs: number, attempt: () => T | Promise<T>, waiter: Waiter = {}): Promise<T> {
    const history = this.history.get(effect) ?? { deadlineMs, slowestMs: 0, missed: false };
    this.history.set(effect, history);
    const started = Date.now();
    for (let interval = 0; ; interval = Math.min(2 * interval || FIRST_INTERVAL_MS, LONGEST_INTERVAL_MS)) {
      const waited = Date.now() - started;
      try {
        const result = await attempt();
        history.slowestMs = Math.max(history.slowestMs, Math.min(waited, deadlineMs));
        return result;
      } catch (error) {
        if (!(error instanceof Violation) || error instanceof NoResponse) throw error;
        const allowed = history.missed ? 0 : this.lateness.proven ? deadlineMs * SHARE_ONCE_LATE : deadlineMs;
        const limit = Math.max(allowed, MARGIN * this.slowestLike(history));
        if (waited >= limit && !waiter.isHeldBack?.()) {
          const note = history.missed
            ? 'the same wait already ran out in another check'
            : limit < deadlineMs
              ? `still so after ${waited} ms; waits are shorter once one has run out`
              : `still so after ${limit} ms; the setting is timeouts.deadlineMs`;
          history.missed = true;
          throw new Overdue(`${error.message} (${note})`, error.exchange);
        }
      }
      await pause(interval || FIRST_INTERVAL_MS);
      if (waiter.signal?.aborted) throw new Interrupted();
    }
  }

  /** An effect that has never come says nothing of the target's pace, so others with the same deadline count too. */
  private slowestLike({ deadlineMs }: History): number {
    const alike = [...this.history.values()].filter((each) => each.deadlineMs === deadlineMs);
    return Math.max(...alike.map(({ slowestMs }) => slowestMs));
  }
}
