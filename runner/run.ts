import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Check } from '../suites/harness/suite.js';
import { exitCodeOf } from '../suites/harness/verdict.js';
import { loadSuites } from './catalogue.js';
import { conduct, type ConductOptions } from './conduct.js';
import { readConfig, type Config, type TargetSettings } from './config/file.js';
import { resolveTarget } from './config/target.js';
import { AllureReport } from './reports/allure.js';
import { clearReports, writeReports } from './reports/index.js';
import { resultsOf, type Results } from './results.js';
import { select } from './selection.js';

export const DEFAULT_OUT = 'plumbline-report';

export interface RunOptions extends ConductOptions {
  suites: readonly string[];
  /** The path of a configuration file, or its content. */
  config?: string | Config;
  /** Settings for every suite, which override the configuration. */
  target?: TargetSettings;
  out?: string;
  only?: readonly string[];
  requireComplete?: boolean;
  /** Whether to write the Allure report. It is written by default. */
  allure?: boolean;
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
  const { out = DEFAULT_OUT } = options;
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

  const folder = mkdtempSync(join(tmpdir(), 'plumbline-run-'));
  const allure = options.allure === false ? undefined : new AllureReport(folder);
  try {
    const record = await conduct({ ...options, subjects, selected, folder, allureResults: allure?.results });
    const filteredOut = checks.filter((check) => !selected.includes(check));
    const results = resultsOf({ ...record, suites, filteredOut, started, readOnly: options.readOnly ?? false });
    const written = await writeReports(out, results, record.outcomes, record.interrupted ? undefined : allure);
    return { results, exitCode: exitCodeOf(results.checks, results.verdict, !!options.requireComplete), ...written };
  } finally {
    allure?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
