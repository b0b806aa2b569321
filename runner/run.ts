import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { outcomeOf, type CheckResult, type Outcome } from '../suites/harness/outcome.js';
import { readOutcome, writePlan } from '../suites/harness/playwright/plan.js';
import type { Check } from '../suites/harness/suite.js';
import { exitCodeOf } from '../suites/harness/verdict.js';
import { loadSuites } from './catalogue.js';
import { readConfig, type Config, type TargetSettings } from './config/file.js';
import { resolveTarget } from './config/target.js';
import { launchPlaywright } from './playwright/launch.js';
import { prepare } from './prepare.js';
import { AllureReport } from './reports/allure.js';
import { clearReports, writeReports } from './reports/index.js';
import { resultsOf, type Results } from './results.js';
import { select } from './selection.js';

export const DEFAULT_OUT = 'plumbline-report';
const MOST_WORKERS = 4;

export interface RunOptions {
  suites: readonly string[];
  /** The path of a configuration file, or its content. */
  config?: string | Config;
  /** Settings for every suite, which override the configuration. */
  target?: TargetSettings;
  out?: string;
  only?: readonly string[];
  readOnly?: boolean;
  requireComplete?: boolean;
  /** Whether to write the Allure report. It is written by default. */
  allure?: boolean;
  workers?: number;
  /** Stops the run. What it created is still removed, and the reports are still written. */
  signal?: AbortSignal;
  onStart?: (total: number) => void;
  onResult?: (result: CheckResult) => void;
}

export interface RunReport {
  results: Results;
  exitCode: 0 | 1 | 2;
  /** The reports that were written. */
  files: string[];
  warnings: string[];
}

/** Judges servers. It rejects with an `InputError` when the run cannot start. */
export async function run(options: RunOptions): Promise<RunReport> {
  const { out = DEFAULT_OUT, readOnly = false, signal } = options;
  const started = Date.now();
  const suites = await loadSuites(options.suites);
  const checks: Check[] = [];
  for (const suite of suites) checks.push(...(await suite.checks()));
  const selected = select(checks, options.only);
  const active = suites.filter((suite) => selected.some((check) => check.suite === suite));
  const ids = active.map(({ id }) => id);
  const config = typeof options.config === 'string' ? readConfig(options.config, ids) : options.config;
  const subjects = active.map((suite) => ({
    suite,
    target: resolveTarget(suite, config?.targets[suite.id], options.target),
  }));
  clearReports(out);
  const preparation = await prepare(subjects, readOnly, signal);

  const folder = mkdtempSync(join(tmpdir(), 'plumbline-run-'));
  const allure = options.allure === false ? undefined : new AllureReport(folder);
  try {
    writePlan(folder, { selected: selected.map(({ id }) => id), sessions: preparation.sessions });
    options.onStart?.(selected.length);
    const launch = {
      suites: ids,
      allureResults: allure?.results,
      workers: options.workers ?? Math.min(availableParallelism(), MOST_WORKERS),
    };
    const trouble = await launchPlaywright(folder, launch, ({ result }) => options.onResult?.(result), signal);

    const interrupted = signal?.aborted ?? false;
    const unfinished = (check: Check): Outcome =>
      interrupted
        ? outcomeOf(check, 'untested', 'the run was interrupted')
        : outcomeOf(check, 'error', `Playwright ended without a result for this check. ${trouble}`.trim());
    const outcomes = selected.map((check) => readOutcome(check.id, folder) ?? unfinished(check));
    const filteredOut = checks.filter((check) => !selected.includes(check));
    const leftovers = await preparation.finish();
    const results = resultsOf({
      suites,
      preparation,
      leftovers,
      outcomes,
      filteredOut,
      started,
      readOnly,
      interrupted,
    });
    const written = await writeReports(out, results, outcomes, interrupted ? undefined : allure);
    return { results, exitCode: exitCodeOf(results.checks, results.verdict, !!options.requireComplete), ...written };
  } finally {
    allure?.close();
    await preparation.finish();
    rmSync(folder, { recursive: true, force: true });
  }
}
