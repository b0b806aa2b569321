import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isProblem, STATUSES, type CheckResult, type Status } from '../suites/harness/outcome.js';
import type { Verdict } from '../suites/harness/verdict.js';
import type { Results } from './results.js';
import { readStored } from './stored.js';

export interface Change {
  id: string;
  /** Absent for a check that only the other run has. */
  before?: Status;
  after?: Status;
  message: string;
}

export interface Difference {
  format: 1;
  verdict: { before: Verdict; after: Verdict };
  /** It had no problem and now has one, or it now fails. */
  broke: Change[];
  /** It had a problem and now passes. */
  fixed: Change[];
  /** Any other change of status. */
  changed: Change[];
  new: Change[];
  removed: Change[];
}

type Group = Exclude<keyof Difference, 'format' | 'verdict'>;

function readResults(path: string): Results {
  const file = existsSync(path) && statSync(path).isDirectory() ? join(path, 'results.json') : path;
  const isCheck = (check: CheckResult | null): boolean =>
    typeof check?.id === 'string' && STATUSES.includes(check.status);
  return readStored<Results>(file, 'results file', ({ checks }) => Array.isArray(checks) && checks.every(isCheck));
}

function groupOf({ before, after }: Change): Group | undefined {
  if (!before || !after) return before ? 'removed' : 'new';
  if (before === after) return undefined;
  if (after === 'fail' || (isProblem(after) && !isProblem(before))) return 'broke';
  return after === 'pass' && isProblem(before) ? 'fixed' : 'changed';
}

/** Compares two runs, each given as its report folder or its results.json. */
export function diff(oldPath: string, newPath: string): Difference {
  const [older, newer] = [readResults(oldPath), readResults(newPath)];
  const [was, is] = [older, newer].map(({ checks }) => new Map(checks.map((check) => [check.id, check])));
  const verdict = { before: older.verdict, after: newer.verdict };
  const difference: Difference = { format: 1, verdict, broke: [], fixed: [], changed: [], new: [], removed: [] };
  for (const id of new Set([...newer.checks, ...older.checks].map((check) => check.id))) {
    const change = {
      id,
      before: was?.get(id)?.status,
      after: is?.get(id)?.status,
      message: is?.get(id)?.message ?? '',
    };
    const group = groupOf(change);
    if (group) difference[group].push(change);
  }
  return difference;
}
