import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { InputError } from '../formats/errors.js';
import { outcomeOf } from '../suites/harness/outcome.js';
import { readOutcome } from '../suites/harness/playwright/plan.js';
import { loadChecks, loadSuites } from './catalogue.js';
import { Conclusion, DEFAULT_OUT, type ReportOptions, type RunReport } from './conclude.js';
import type { Ledger } from './ledger.js';
import { launchPlaywright } from './playwright/launch.js';
import { AllureReport } from './reports/allure.js';
import { clearReports } from './reports/index.js';
import { findShards, type StoredShard } from './shards.js';

export interface MergeOptions extends ReportOptions {
  /** Folders with the shards' reports in or below them. With just one, the merged reports go there by default. */
  folders: readonly string[];
}

function mergedLedger(shards: readonly [StoredShard, ...StoredShard[]]): Ledger {
  const ledgers = shards.map(({ ledger }) => ledger);
  const { shard, ...first } = shards[0].ledger;
  const present = shards.filter(
    ({ ledger, blob }) => existsSync(blob) || ledger.shard.elsewhere.length === ledger.selected.length,
  );
  const indexes = Array.from({ length: shard.total }, (_, position) => position + 1);
  const targets = first.targets.map((record, position) => {
    const all = ledgers.flatMap((ledger) => ledger.targets[position] ?? []);
    const elsewhere = [...new Set(all.map(({ target }) => target))].filter((url) => url !== record.target);
    return {
      ...record,
      notes: [
        ...new Set([
          ...all.flatMap(({ notes }) => notes),
          ...elsewhere.map((url) => `Another shard ran against ${url}`),
        ]),
      ],
    };
  });
  return {
    ...first,
    targets,
    seed: [...new Set(ledgers.map(({ seed }) => seed))].join(','),
    startedAt: ledgers.map(({ startedAt }) => startedAt).sort()[0] ?? first.startedAt,
    durationMs: Math.max(...ledgers.map(({ durationMs }) => durationMs)),
    leftovers: ledgers.flatMap(({ leftovers }) => leftovers),
    interrupted: false,
    missingShards: indexes.filter(
      (index) => !present.some(({ ledger }) => ledger.shard.index === index && !ledger.interrupted),
    ),
  };
}

/** Merges the shards of a run, with Playwright's `merge-reports`, into the reports that one whole run would write. */
export async function report({ folders, ...options }: MergeOptions): Promise<RunReport> {
  const out = options.out ?? (folders.length === 1 ? folders.join() : DEFAULT_OUT);
  const conclusion = new Conclusion(options);
  const shards = findShards(folders);
  const ledger = mergedLedger(shards);
  const selected = (await loadChecks(await loadSuites(ledger.suites))).filter(({ id }) => ledger.selected.includes(id));

  const folder = mkdtempSync(join(tmpdir(), 'plumbline-report-'));
  const allure = options.allure === false ? undefined : new AllureReport(folder);
  try {
    const merge = join(folder, 'blobs');
    mkdirSync(merge);
    const blobs = shards.map(({ blob }) => blob).filter((blob) => existsSync(blob));
    for (const blob of blobs) copyFileSync(blob, join(merge, basename(blob)));
    const launch = { suites: ledger.suites, allureResults: allure?.results, workers: 1, merge };
    const { trouble } = await launchPlaywright(folder, launch, () => undefined);
    const outcomes = selected.map((check) => readOutcome(check.id, folder));
    if (blobs.length > 0 && outcomes.every((outcome) => !outcome))
      throw new InputError(`Cannot merge the shards: ${trouble}`);

    const missing = `its shard is missing or was interrupted (${ledger.missingShards?.join(', ')} of ${shards[0].ledger.shard.total})`;
    const lost = ledger.missingShards?.length
      ? (['untested', missing] as const)
      : (['error', `no shard has a result for this check. ${trouble}`.trim()] as const);
    clearReports(out);
    return await conclusion.write(
      out,
      ledger,
      selected.map((check, index) => outcomes[index] ?? outcomeOf(check, lost[0], lost[1])),
      allure,
    );
  } finally {
    allure?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
