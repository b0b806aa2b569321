import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../formats/errors.js';
import { packageVersion } from '../schemas/index.js';
import { loadChecks, loadSuites } from './catalogue.js';
import { Conclusion, DEFAULT_OUT, type ReportOptions, type RunReport } from './conclude.js';
import { conduct, type ConductOptions } from './conduct.js';
import { readConfig, type Config } from './config/file.js';
import { targetRecords, type Ledger } from './ledger.js';
import { AllureReport } from './reports/allure.js';
import { clearReports } from './reports/index.js';
import type { Product } from './results.js';
import { select } from './selection.js';
import { clearShards, saveShard } from './shards.js';
import { subjectsOf, type SubjectOptions } from './subjects.js';

export { DEFAULT_OUT, type RunReport };

export interface RunOptions extends ConductOptions, ReportOptions, SubjectOptions {
  suites: readonly string[];
  /** The path of a configuration file, or its content. */
  config?: string | Config;
  /** Who is tested, for the statement. It overrides the configuration. */
  subject?: Product;
  only?: readonly string[];
  /** The same seed gives the same names to test data. By default each run has a new one. */
  seed?: string;
}

/** Judges servers and clients. It rejects with an `InputError` when the run cannot start. */
export async function run(options: RunOptions): Promise<RunReport> {
  const { out = DEFAULT_OUT, seed = randomBytes(8).toString('hex'), readOnly = false, shard } = options;
  if (shard && options.updateBaseline)
    throw new InputError('A shard sees only part of a run. Give --update-baseline to "plumbline report".');
  const started = Date.now();
  const conclusion = new Conclusion(options);
  const suites = await loadSuites(options.suites);
  const selected = select(await loadChecks(suites), options.only);
  const active = suites.filter((suite) => selected.some((check) => check.suite === suite));
  const config =
    typeof options.config === 'string'
      ? readConfig(
          options.config,
          active.map(({ id }) => id),
        )
      : options.config;
  const subjects = await subjectsOf(active, selected, config, options);
  clearReports(out);
  clearShards(out, shard);

  const folder = mkdtempSync(join(tmpdir(), 'plumbline-run-'));
  const allure = options.allure === false ? undefined : new AllureReport(folder);
  try {
    const blob = join(folder, 'shard.zip');
    const task = { ...options, seed, subjects, selected, folder, blob, allureResults: allure?.results };
    const { preparation, outcomes, leftovers, interrupted } = await conduct(task);
    const ids = selected.map(({ id }) => id);
    const named = Object.entries(options.subject ?? {}).filter(([, value]) => value !== undefined);
    const ledger: Ledger = {
      format: 1,
      plumbline: packageVersion,
      runId: preparation.runId,
      seed,
      subject: { ...config?.statement, ...(Object.fromEntries(named) as Product) },
      startedAt: new Date(started).toISOString(),
      durationMs: Date.now() - started,
      readOnly,
      interrupted,
      suites: suites.map(({ id }) => id),
      selected: ids,
      targets: targetRecords(subjects, preparation.sessions),
      leftovers,
      shard: shard && { ...shard, elsewhere: ids.filter((id) => !outcomes.some(({ result }) => result.id === id)) },
    };
    const shardFiles = shard ? saveShard(out, ledger, shard, blob) : []; // First, so that the statement covers them.
    const report = await conclusion.write(out, ledger, outcomes, outcomes.length > 0 ? allure : undefined);
    report.files.push(...shardFiles);
    return report;
  } finally {
    allure?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
