import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../formats/errors.js';
import { withUserPath, writeAtomically } from '../formats/files.js';
import { breaksRun, type CheckResult } from '../suites/harness/outcome.js';
import { knownSuiteIds } from './catalogue.js';
import { listChecks } from './list.js';
import { readStored, storedText } from './stored.js';

export interface KnownFailure {
  id: string;
  reason: string;
}

export interface Baseline {
  format: 1;
  failures: KnownFailure[];
}

/** How a run compares with a baseline. Anything in `unexpected`, `fixed` or `unknown` makes it exit 1. */
export interface BaselineResult {
  file: string;
  known: KnownFailure[];
  unexpected: string[];
  fixed: string[];
  unknown: string[];
  /** The file was rewritten to match this run. */
  updated: boolean;
  /** How many entries an update left in the file, with those whose checks did not run. */
  entries?: number;
}

export interface BaselineOptions {
  /** A file of known failures. It changes the exit code, never the verdict. */
  baseline?: string;
  updateBaseline?: boolean;
}

/** Our own errors are not the target's failures, so no baseline excuses them. */
const isFailure = (check: CheckResult): boolean => breaksRun(check) && check.status !== 'error';

/** Reads it before the run, so that a mistake in it costs no time. */
export function readBaseline({ baseline: file, updateBaseline }: BaselineOptions): Baseline | undefined {
  if (file === undefined) {
    if (updateBaseline) throw new InputError('--update-baseline needs --baseline FILE.');
    return undefined;
  }
  if (!existsSync(file)) {
    if (updateBaseline) return { format: 1, failures: [] };
    throw new InputError(`There is no baseline ${file}. Create it with --update-baseline.`);
  }
  const baseline = readStored<Baseline>(file, 'baseline', ({ failures }) => Array.isArray(failures));
  const seen = new Set<string>();
  for (const [index, entry] of (baseline.failures as (Partial<KnownFailure> | null)[]).entries()) {
    if (typeof entry?.id !== 'string') throw new InputError(`${file}: entry ${index + 1} has no "id".`);
    if (typeof entry.reason !== 'string' || !entry.reason.trim())
      throw new InputError(`${file}: ${entry.id} has no "reason".`);
    if (seen.size === seen.add(entry.id).size) throw new InputError(`${file}: ${entry.id} is listed twice.`);
  }
  return baseline;
}

async function unknownIds(ids: readonly string[]): Promise<string[]> {
  const suites = knownSuiteIds().filter((suite) => ids.some((id) => id.startsWith(`${suite}/`)));
  const known = new Set(suites.length > 0 ? (await listChecks(suites)).map(({ id }) => id) : []);
  return ids.filter((id) => !known.has(id));
}

/** An entry whose check did not run, or could not judge, is neither confirmed nor stale, and an update keeps it. */
export async function applyBaseline(
  file: string,
  baseline: Baseline,
  checks: readonly CheckResult[],
  update: boolean,
): Promise<BaselineResult> {
  const listed = baseline.failures.map(({ id }) => id);
  const failing = checks.filter(isFailure);
  const unexpected = failing.filter(({ id }) => !listed.includes(id));
  const fixed = checks
    .filter(({ id, status }) => listed.includes(id) && ['pass', 'not-applicable'].includes(status))
    .map(({ id }) => id);
  const unknown = await unknownIds(listed);

  let entries: number | undefined;
  if (update) {
    const kept = baseline.failures.filter(({ id }) => !fixed.includes(id) && !unknown.includes(id));
    const added = unexpected.map(({ id, statement }) => ({ id, reason: `Not yet explained. It breaks: ${statement}` }));
    const failures = [...kept, ...added].sort((a, b) => Number(a.id > b.id) - Number(a.id < b.id));
    entries = failures.length;
    withUserPath(`write the baseline ${file}`, () => {
      mkdirSync(dirname(file), { recursive: true });
      writeAtomically(file, storedText({ ...baseline, failures }));
    });
  }
  const known = baseline.failures
    .filter(({ id }) => failing.some((check) => check.id === id))
    .map(({ id, reason }) => ({ id, reason }));
  return { file, known, unexpected: unexpected.map(({ id }) => id), fixed, unknown, updated: update, entries };
}

/** The checks that still count for the exit code, or nothing when the baseline itself is stale. */
export function unexcused(
  checks: readonly CheckResult[],
  { known, fixed, unknown, updated }: BaselineResult,
): CheckResult[] | undefined {
  if (updated) return checks.filter((check) => !isFailure(check));
  return fixed.length + unknown.length > 0
    ? undefined
    : checks.filter(({ id }) => !known.some((each) => each.id === id));
}
