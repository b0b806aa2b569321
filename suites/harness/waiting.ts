import { setTimeout as pause } from 'node:timers/promises';
import { Interrupted, Violation } from './signals.js';
import { NoResponse } from './transport/failure.js';

const FIRST_INTERVAL_MS = 20;
const LONGEST_INTERVAL_MS = 400;
const MARGIN = 3;

interface History {
  deadlineMs: number;
  slowestMs: number;
  missed: boolean;
}

/**
 * Polls for effects, and remembers how each kind has behaved in this run. A target is first failed only after the whole
 * deadline. Once an effect has missed it, later waits for the same effect last only a few times as long as any has
 * taken, so one defect costs one deadline rather than one for each check.
 */
export class Patience {
  private readonly history = new Map<string, History>();

  /** Repeats `attempt` until it ends without a violation. */
  async until<T>(effect: string, deadlineMs: number, attempt: () => T | Promise<T>, signal?: AbortSignal): Promise<T> {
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
        const limit = Math.max(history.missed ? 0 : deadlineMs, MARGIN * this.slowestLike(history));
        if (waited >= limit) {
          const note = history.missed
            ? 'the same wait already ran out in another check'
            : `still so after ${limit} ms; the setting is timeouts.deadlineMs`;
          history.missed = true;
          throw new Violation(`${error.message} (${note})`, error.exchange);
        }
      }
      await pause(interval || FIRST_INTERVAL_MS);
      if (signal?.aborted) throw new Interrupted();
    }
  }

  /** An effect that has never come says nothing of the target's pace, so others with the same deadline count too. */
  private slowestLike({ deadlineMs }: History): number {
    const alike = [...this.history.values()].filter((each) => each.deadlineMs === deadlineMs);
    return Math.max(...alike.map(({ slowestMs }) => slowestMs));
  }
}
