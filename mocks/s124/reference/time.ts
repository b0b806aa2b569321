import type { Clock } from '../../host/clock.js';

/** The service's time, which a test can move. */
export class Time {
  constructor(private readonly clock: Clock) {}

  now(): number {
    return this.clock.now();
  }

  /** The earlier of the mock's clock and the real one. Data is deleted by it, so that moving the clock can be undone. */
  settledTime(): number {
    return Math.min(this.now(), Date.now());
  }
}
