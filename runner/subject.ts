import type { Check, Suite } from '../suites/harness/suite.js';
import type { Target } from '../suites/harness/target.js';
import type { Performer } from './clients/performers.js';

/** The client, and the checks that will judge it. */
export interface Casting {
  performer: Performer;
  checks: readonly Check[];
}

export interface Subject {
  suite: Suite;
  target: Target;
  /** For a suite that judges a client. */
  casting?: Casting;
}
