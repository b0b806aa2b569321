import { availableParallelism } from 'node:os';
import type { Leftover } from '../suites/harness/leftover.js';
import { outcomeOf, type CheckResult, type Outcome } from '../suites/harness/outcome.js';
import { readOutcome, writeHalt, writePlan, writeSelection } from '../suites/harness/playwright/plan.js';
import type { Check } from '../suites/harness/suite.js';
import { nameOf } from './catalogue.js';
import { launchPlaywright } from './playwright/launch.js';
import { prepare, type Preparation } from './prepare.js';
import type { Notice } from './safety/notice.js';
import type { Shard } from './shard.js';
import type { Subject } from './subject.js';

export interface ConductOptions {
  readOnly?: boolean;
  workers?: number;
  /** Runs only this part, as Playwright divides the checks. */
  shard?: Shard;
  /** Stops the run. What it created is still removed, and the reports are still written. */
  signal?: AbortSignal;
  /** Stops the removing too, after `signal`. A hook that is running may finish, and the rest stays on the record. */
  halt?: AbortSignal;
  onStart?: (total: number) => void;
  onResult?: (result: CheckResult) => void;
}

interface Task extends ConductOptions {
  seed: string;
  notice: Notice;
  /** The folder of the clean-up record. */
  record: string;
  /** Where a shard's blob report goes. */
  blob: string;
  subjects: readonly Subject[];
  selected: readonly Check[];
  /** Private, and removed by the caller. */
  folder: string;
  allureResults: string | undefined;
}

interface Conduct {
  preparation: Preparation;
  /** Of a shard, only its own. */
  outcomes: Outcome[];
  /** Those of the probes. */
  leftovers: Leftover[];
  interrupted: boolean;
}

const MOST_WORKERS = 4;

/** Probes the targets while Playwright starts, has it run the checks, and removes what the probes created. */
export async function conduct(task: Task): Promise<Conduct> {
  const {
    subjects,
    selected,
    folder,
    allureResults,
    signal,
    halt,
    shard,
    blob,
    seed,
    record,
    notice,
    readOnly = false,
  } = task;
  const workers = task.workers ?? Math.min(availableParallelism(), MOST_WORKERS);
  const abandon = new AbortController();
  let report: Task['onResult'];
  writeSelection(
    folder,
    selected.map(({ id }) => id),
  );
  const launch = {
    suites: subjects.map(({ suite }) => nameOf(suite)),
    allureResults,
    workers,
    shard: shard && { ...shard, blob },
  };
  const playwright = launchPlaywright(
    folder,
    launch,
    ({ result }) => report?.(result),
    AbortSignal.any([abandon.signal, signal ?? abandon.signal]),
  );

  const preparation = await prepare(subjects, {
    readOnly,
    signal,
    halt,
    seed,
    sharedFolder: folder,
    record,
    notice,
  }).catch(async (error: unknown) => {
    writePlan(folder, {});
    abandon.abort();
    await playwright;
    throw error;
  });
  const haltWorkers = (): void => writeHalt(folder);
  try {
    report = task.onResult;
    halt?.addEventListener('abort', haltWorkers);
    task.onStart?.(Math.ceil(selected.length / (shard?.total ?? 1)));
    writePlan(folder, preparation.sessions);
    const { trouble, assigned } = await playwright;

    const unfinished = (check: Check): Outcome =>
      signal?.aborted
        ? outcomeOf(check, 'untested', 'the run was interrupted')
        : outcomeOf(check, 'error', `Playwright ended without a result for this check. ${trouble}`.trim());
    const own = selected.filter(({ id }) => !shard || (assigned?.includes(id) ?? true));
    const outcomes = own.map((check) => readOutcome(check.id, folder) ?? unfinished(check));
    const leftovers = await preparation.finish();
    return { preparation, outcomes, leftovers, interrupted: signal?.aborted ?? false };
  } finally {
    halt?.removeEventListener('abort', haltWorkers);
    await preparation.finish();
  }
}
