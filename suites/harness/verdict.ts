import type { CheckResult } from './outcome.js';
import type { Level } from './requirement.js';

export type Verdict = 'conformant' | 'not-conformant' | 'incomplete';

/** Whether a result leaves a MUST unjudged. */
export function holdsBack({ level, status, assisted }: CheckResult): boolean {
  if (level !== 'MUST') return false;
  return status === 'blocked' || status === 'error' || (status === 'untested' && !assisted);
}

export function verdictOf(results: readonly CheckResult[], filteredOut: readonly { level: Level }[] = []): Verdict {
  if (results.some(({ status }) => status === 'fail')) return 'not-conformant';
  return results.some(holdsBack) || filteredOut.some(({ level }) => level === 'MUST') ? 'incomplete' : 'conformant';
}

export function exitCodeOf(results: readonly CheckResult[], verdict: Verdict, requireComplete: boolean): 0 | 1 | 2 {
  if (results.some(({ status, level }) => status === 'fail' || (status === 'blocked' && level === 'MUST'))) return 1;
  if (requireComplete && verdict === 'incomplete') return 1;
  return results.some(({ status }) => status === 'error') ? 2 : 0;
}
