import { availableParallelism } from 'node:os';
import { outcomeOf, type CheckResult, type Outcome } from '../suites/harness/outcome.js';
import { readOutcome, writePlan, writeSelection } from '../suites/harness/playwright/plan.js';
import type { Check } from '../suites/harness/suite.js';
import { launchPlaywright } from './playwright/launch.js';
import { prepare, type Subject } from './prepare.js';
import type { RunRecord } from './results.js';

export interface ConductOptions {
  readOnly?: boolean;
  workers?: number;
  /** Stops the run. What it created is still removed, and the reports are still written. */
  signal?: AbortSignal;
  onStart?: (total: number) => void;
  onResult?: (result: CheckResult) => void;
}

interface Task extends ConductOptions {
  subjects: readonly Subject[];
  selected: readonly Check[];
  /** Private, and removed by the caller. */
  folder: string;
  allureResults: string | undefined;
}

const MOST_WORKERS = 4;

/** Probes the targets while Playwright starts, has it run the checks, and removes what the probes created. */
export async function conduct(
  task: Task,
): Promise<Pick<RunRecord, 'preparation' | 'outcomes' | 'leftovers' | 'interrupted'>> {
  const { subjects, selected, folder, allureResults, signal, readOnly = false } = task;
  const workers = task.workers ?? Math.min(availableParallelism(), MOST_WORKERS);
  const abandon = new AbortController();
  let report: Task['onResult'];
  writeSelection(
    folder,
    selected.map(({ id }) => id),
  );
  const launch = { suites: subjects.map(({ suite }) => suite.id), allureResults, workers };
  const playwright = launchPlaywright(
    folder,
    launch,
    ({ result }) => report?.(result),
    AbortSignal.any([abandon.signal, signal ?? abandon.signal]),
  );

  const preparation = await prepare(subjects, readOnly, signal).catch(async (error: unknown) => {
    writePlan(folder, {});
    abandon.abort();
    await playwright;
    throw error;
  });
  try {
    report = task.onResult;
    task.onStart?.(selected.length);
    writePlan(folder, preparation.sessions);
    const trouble = await playwright;

    const interrupted = signal?.aborted ?? false;
    const unfinished = (check: Check): Outcome =>
      interrupted
        ? outcomeOf(check, 'untested', 'the run was interrupted')
        : outcomeOf(check, 'error', `Playwright ended without a result for this check. ${trouble}`.trim());
    const outcomes = selected.map((check) => readOutcome(check.id, folder) ?? unfinished(check));
    return { preparation, outcomes, interrupted, leftovers: await preparation.finish() };
  } finally {
    await preparation.finish();
  }
}
