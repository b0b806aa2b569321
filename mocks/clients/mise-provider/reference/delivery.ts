/** Sends a write until the MISE has taken it. Every write is idempotent, so repeating one does no harm. */
import { setTimeout as pause } from 'node:timers/promises';
import { MINUTE } from '../../../../formats/time.js';
import type { Job } from '../../definition.js';
import type { Incoming, Outgoing } from '../../http.js';
import type { Parts } from '../index.js';

export interface DeliveryParts {
  /** One attempt, with the provider's credentials. */
  request(outgoing: Outgoing): Promise<Incoming>;
  deliver(outgoing: Outgoing): Promise<void>;
  /** `status` is absent when the connection failed. */
  shouldRetry(status: number | undefined, attempt: number, outgoing: Outgoing): boolean;
  delayMs(attempt: number): number;
}

export function delivery({ settings, signal }: Job, live: Parts): DeliveryParts {
  return {
    request: (outgoing) => live.exchange({ ...outgoing, headers: { ...settings.headers, ...outgoing.headers } }),

    async deliver(outgoing) {
      for (let attempt = 1; ; attempt++) {
        const answer = await live.request(outgoing).catch(() => undefined);
        if (answer && answer.status < 300) return;
        if (!live.shouldRetry(answer?.status, attempt, outgoing)) {
          const outcome = answer ? `${answer.status}: ${answer.body.toString()}` : 'no answer';
          throw new Error(`${outgoing.method} ${outgoing.url} got ${outcome}`);
        }
        await pause(live.delayMs(attempt), undefined, { signal });
      }
    },

    shouldRetry: (status) => status === undefined || status >= 500,

    // A product would start from seconds.
    delayMs: (attempt) => Math.min(5 * 2 ** attempt, MINUTE),
  };
}
