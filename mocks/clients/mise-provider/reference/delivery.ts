/** Sends a write until the MISE has taken it. Every write is idempotent, so repeating one does no harm. */
import { setTimeout as pause } from 'node:timers/promises';
import { MINUTE } from '../../../../formats/time.js';
import type { Job } from '../../definition.js';
import type { Http, Incoming, Outgoing } from '../../http.js';

export class Delivery {
  constructor(
    private readonly job: Job,
    private readonly http: Http,
  ) {}

  /** One attempt, with the provider's credentials. */
  request(outgoing: Outgoing): Promise<Incoming> {
    return this.http.exchange({ ...outgoing, headers: { ...this.job.settings.headers, ...outgoing.headers } });
  }

  async deliver(outgoing: Outgoing): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      const answer = await this.request(outgoing).catch(() => undefined);
      if (answer && answer.status < 300) return;
      if (!this.shouldRetry(answer?.status, attempt, outgoing)) {
        const outcome = answer ? `${answer.status}: ${answer.body.toString()}` : 'no answer';
        throw new Error(`${outgoing.method} ${outgoing.url} got ${outcome}`);
      }
      await pause(this.delayMs(attempt), undefined, { signal: this.job.signal });
    }
  }

  /** `status` is absent when the connection failed. */
  shouldRetry(status: number | undefined, _attempt: number, _outgoing: Outgoing): boolean {
    return status === undefined || status >= 500;
  }

  delayMs(attempt: number): number {
    // A product would start from seconds.
    return Math.min(5 * 2 ** attempt, MINUTE);
  }
}
