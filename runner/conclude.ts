import type { KeyObject } from 'node:crypto';
import type { Outcome } from '../suites/harness/outcome.js';
import { exitCodeOf } from '../suites/harness/verdict.js';
import { applyBaseline, readBaseline, unexcused, type Baseline, type BaselineOptions } from './baseline.js';
import { loadSuites } from './catalogue.js';
import { readSigningKey } from './certification/signature.js';
import { writeStatement } from './certification/statement.js';
import type { Ledger } from './ledger.js';
import type { AllureReport } from './reports/allure.js';
import { writeReports } from './reports/index.js';
import { resultsOf, type Results } from './results.js';

export const DEFAULT_OUT = 'plumbline-report';

/** What `run` and `report` share. */
export interface ReportOptions extends BaselineOptions {
  out?: string;
  requireComplete?: boolean;
  /** Whether to write the Allure report. It is written by default. */
  allure?: boolean;
  /** A PEM file with the private key that signs the statement. */
  sign?: string;
}

export interface RunReport {
  results: Results;
  exitCode: 0 | 1 | 2;
  /** The reports that were written. */
  files: string[];
  warnings: string[];
}

/** Reads the user's baseline and key at the start, and turns outcomes into reports and an exit code at the end. */
export class Conclusion {
  private readonly options: ReportOptions;
  private readonly baseline: Baseline | undefined;
  private readonly key: KeyObject | undefined;

  constructor(options: ReportOptions) {
    this.options = options;
    this.baseline = readBaseline(options);
    this.key = options.sign === undefined ? undefined : readSigningKey(options.sign);
  }

  async write(
    out: string,
    ledger: Ledger,
    outcomes: readonly Outcome[],
    allure: AllureReport | undefined,
  ): Promise<RunReport> {
    const { baseline: file, updateBaseline = false, requireComplete = false } = this.options;
    const suites = await loadSuites(ledger.suites);
    const results = await resultsOf(ledger, suites, outcomes);
    if (file && this.baseline) {
      results.baseline = await applyBaseline(
        file,
        this.baseline,
        results.checks,
        updateBaseline && !ledger.interrupted,
      );
    }
    const { files, warnings } = await writeReports(out, results, outcomes, ledger.interrupted ? undefined : allure);
    const statement = await writeStatement(out, { results, ledger, suites, reports: files }, this.key);
    files.push(...statement.files);
    warnings.push(...statement.warnings);

    const counted = results.baseline ? unexcused(results.checks, results.baseline) : results.checks;
    // A failure that the baseline excuses must not hide that the run also left MUSTs unjudged.
    const rest = results.complete ? results.verdict : 'incomplete';
    return { results, files, warnings, exitCode: counted ? exitCodeOf(counted, rest, requireComplete) : 1 };
  }
}
