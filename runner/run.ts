import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { InputError } from '../formats/errors.js';
import { packageVersion } from '../schemas/index.js';
import { privateFolder } from '../suites/harness/guardian/index.js';
import { leftoverOf, type Leftover } from '../suites/harness/leftover.js';
import type { Check, Suite } from '../suites/harness/suite.js';
import { loadChecks, loadSuites, nameOf } from './catalogue.js';
import { Conclusion, DEFAULT_OUT, type ReportOptions, type RunReport } from './conclude.js';
import { conduct, type ConductOptions } from './conduct.js';
import { readConfig, type Config } from './config/file.js';
import { targetRecords, type Ledger } from './ledger.js';
import { RunInterrupted, runIdOf } from './prepare.js';
import type { Product } from './product.js';
import { AllureReport } from './reports/allure.js';
import { clearReports } from './reports/index.js';
import { noticeOf, type Notice } from './safety/notice.js';
import { RunRecord } from './safety/record.js';
import { select } from './selection.js';
import { clearShards, saveShard } from './shards.js';
import type { Subject } from './subject.js';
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
  /** Is told what the run will do, before its first request. The run waits for it. */
  onNotice?: (notice: Notice) => void | Promise<void>;
}

interface Intention {
  /** Those that were named, though no check of one may be selected. */
  suites: Suite[];
  selected: Check[];
  config: Config | undefined;
  subjects: Subject[];
  /** Differs between the shards of a run. */
  ownSeed: string;
  notice: Notice;
}

async function intentionOf(options: RunOptions, seed: string): Promise<Intention> {
  const { config: source, shard, readOnly = false } = options;
  const suites = await loadSuites(options.suites);
  const selected = select(await loadChecks(suites), options.only);
  const active = suites.filter((suite) => selected.some((check) => check.suite === suite));
  const ids = active.map(({ id }) => id);
  const config = typeof source === 'string' ? readConfig(source, ids) : source;
  const subjects = await subjectsOf(active, selected, config, options);
  const ownSeed = shard ? `${seed}/${shard.index}` : seed;
  return {
    suites,
    selected,
    config,
    subjects,
    ownSeed,
    notice: noticeOf(runIdOf(ownSeed), subjects, selected, readOnly),
  };
}

const newSeed = (): string => randomBytes(8).toString('hex');

/** What `run` would do with these options. It sends no request and writes no file. */
export async function plan(options: RunOptions): Promise<Notice> {
  return (await intentionOf(options, options.seed ?? newSeed())).notice;
}

/** What the record lists and nobody has reported, because its check was cut off. */
function unreported(record: RunRecord, reported: readonly Leftover[]): Leftover[] {
  const known = new Set(reported.map(({ what }) => what));
  const entries = record.entries().filter(({ what }) => !known.has(what));
  return entries.map((entry) => leftoverOf(entry, 'the run ended before it was removed'));
}

/** Judges servers and clients. It rejects with an `InputError` when the run cannot start. */
export async function run(options: RunOptions): Promise<RunReport> {
  const { out = DEFAULT_OUT, seed = newSeed(), readOnly = false, shard } = options;
  if (shard && options.updateBaseline)
    throw new InputError('A shard sees only part of a run. Give --update-baseline to "plumbline report".');
  const conclusion = new Conclusion(options);
  const { suites, selected, config, subjects, ownSeed, notice } = await intentionOf(options, seed);
  await options.onNotice?.(notice);
  if (options.signal?.aborted) throw new RunInterrupted('before it sent anything');
  const started = Date.now();
  clearReports(out);
  clearShards(out, shard);

  const configFile = typeof options.config === 'string' ? options.config : undefined;
  const record = new RunRecord(out, notice.runId, subjects, config, configFile);
  const { path: folder, remove: removeFolder } = privateFolder('run');
  const allure = options.allure === false ? undefined : new AllureReport(folder);
  try {
    const blob = join(folder, 'shard.zip');
    const places = { folder, blob, record: record.folder, allureResults: allure?.results };
    const task = { ...options, ...places, seed: ownSeed, subjects, selected, notice };
    const { preparation, outcomes, leftovers, interrupted } = await conduct(task);
    leftovers.push(...unreported(record, [...leftovers, ...outcomes.flatMap((outcome) => outcome.leftovers)]));
    record.close();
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
      suites: suites.map(nameOf),
      selected: ids,
      targets: targetRecords(subjects, preparation.sessions),
      leftovers,
      shard: shard && { ...shard, elsewhere: ids.filter((id) => !outcomes.some(({ result }) => result.id === id)) },
    };
    const shardFiles = shard ? saveShard(out, ledger, shard, blob) : []; // First, so that the statement covers them.
    const report = await conclusion.write(out, ledger, outcomes, outcomes.length > 0 ? allure : undefined);
    report.files.push(...shardFiles);
    return report;
  } catch (error) {
    if (error instanceof RunInterrupted) error.leftovers.push(...unreported(record, error.leftovers));
    throw error;
  } finally {
    record.close();
    allure?.close();
    removeFolder();
  }
}
