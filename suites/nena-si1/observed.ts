/** Carries what the probe saw, or why it saw nothing, to the checks. It travels as JSON. */
import { Blocked, notApplicable, Untested, untested, Violation } from '../harness/index.js';
import { NotApplicable } from '../harness/signals.js';

export type Observed<T> = { value: T } | { ended: 'untested' | 'not-applicable' | 'blocked'; reason: string };

export async function observe<T>(look: () => T | Promise<T>): Promise<Observed<T>> {
  try {
    return { value: await look() };
  } catch (error) {
    if (error instanceof Untested) return { ended: 'untested', reason: error.message };
    if (error instanceof NotApplicable) return { ended: 'not-applicable', reason: error.message };
    if (error instanceof Blocked) return { ended: 'blocked', reason: error.message };
    if (error instanceof Violation) return { ended: 'blocked', reason: `could not read the feed: ${error.message}` };
    throw error;
  }
}

/** Ends the check if the probe could not make the observation. */
export function valueOf<T>(observed: Observed<T>): T {
  if ('value' in observed) return observed.value;
  if (observed.ended === 'blocked') throw new Blocked(observed.reason);
  return observed.ended === 'untested' ? untested(observed.reason) : notApplicable(observed.reason);
}
