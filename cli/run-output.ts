/** What `run` and `demo` share: their common flags, and what they print. */
import type { Command } from 'commander';
import {
  baselineLines,
  byCause,
  completion,
  explanation,
  figures,
  InputError,
  isProblem,
  plural,
  printable,
  qualified,
  STAND_INS_HEADING,
  standInLines,
  tally,
  type CheckResult,
  type Status,
} from '../runner/basics.js';
import type { ReportOptions } from '../runner/conclude.js';
import type { RunOptions, RunReport } from '../runner/run.js';
import { printError } from './console.js';
import { repeated, wholeNumber } from './flags.js';
import type { NoticeFlags } from './notice.js';
import { hideProgress, interactive, INTERRUPTED, onInterrupt, paint, showProgress } from './terminal.js';

export type CommonFlags = Pick<RunOptions, keyof ReportOptions | 'only' | 'readOnly' | 'workers'>;
type Watchers = Pick<RunOptions, 'signal' | 'halt' | 'onNotice' | 'onStart' | 'onResult'>;

const LEFTOVERS_SHOWN = 10;
const UNCOVERED_SHOWN = 25;
const INDENT = '      ';
const COLOURS = {
  pass: 'green',
  fail: 'red',
  warn: 'yellow',
  blocked: 'magenta',
  error: 'red',
  untested: 'dim',
  'not-applicable': 'dim',
  conformant: 'green',
  'not-conformant': 'red',
  incomplete: 'yellow',
} as const;

export function withReportFlags(command: Command, defaultOut = 'plumbline-report'): Command {
  return command
    .option('--out <dir>', `where the reports go (default: ${defaultOut})`)
    .option('--baseline <file>', 'known failures, which do not make it exit 1')
    .option('--update-baseline', 'write that file from this run, keeping its reasons')
    .option('--require-complete', 'exit 1 when a MUST was left unjudged')
    .option('--sign <key>', 'sign the statement with this Ed25519, ECDSA or RSA key (PEM)')
    .option('--no-allure', 'skip the Allure report');
}

export function withCommonFlags(command: Command): Command {
  return withReportFlags(command)
    .option('--only <pattern>', 'run only the checks whose id matches; repeatable', repeated)
    .option('--read-only', 'send nothing that could change the target')
    .option('--workers <n>', 'checks to run at once (default: one for each core, at most 4)', wholeNumber(1, 64));
}

const label = (status: Status): string => paint(COLOURS[status], status.toUpperCase().padEnd(4));

function printResult(result: CheckResult): void {
  const { id, status, message } = result;
  if (isProblem(status)) {
    const [heading, ...details] = explanation(result);
    console.log(`${label(status)}  ${paint('bold', id)}   ${heading}`);
    for (const line of details.flatMap((detail) => detail.split('\n'))) console.log(`${INDENT}${line}`);
  } else if (!interactive) {
    console.log(`${label(status)}  ${id}${message && `   ${message}`}`);
  }
}

export function printList(title: string, lines: readonly string[]): void {
  if (lines.length > 0) console.log(`\n${paint('bold', title)}\n${lines.map((line) => `  ${line}`).join('\n')}`);
}

function leftoverLines(leftovers: RunReport['results']['leftovers']): string[] {
  return [...new Set(leftovers.map(({ reason }) => reason))].slice(0, LEFTOVERS_SHOWN).map((reason) => {
    const [first, ...others] = leftovers.filter((each) => each.reason === reason);
    return `${first?.what}${others.length > 0 ? ` and ${others.length} more, listed in the reports` : ''}: ${reason}`;
  });
}

function uncoveredLines(notCovered: RunReport['results']['notCovered']): string[] {
  const lines = notCovered.map(({ requirement, reason }) => `${requirement}: ${reason}`);
  const rest = lines.splice(UNCOVERED_SHOWN);
  return rest.length > 0 ? [...lines, `and ${rest.length} more, listed in the reports`] : lines;
}

function printSummary({ results, files, warnings }: RunReport, elapsedMs: number, printCleaning: () => void): void {
  const { suites, checks, leftovers, notCovered, filteredOut, verdict } = results;
  const causes = (status: Status): string[] =>
    byCause(checks, status).map(([message, group]) => `${plural(group.length, 'check')}: ${message}`);

  printList(
    'Targets',
    suites
      .flatMap((suite) => [`${suite.id}   ${suite.target}   profile ${suite.profile}`, `  ${figures(suite)}`])
      .filter((line) => line.trim()),
  );
  printList(
    'Notes',
    [...suites, ...checks].flatMap(({ id, notes = [] }) => notes.map((note) => `${id}: ${note}`)),
  );
  printList(STAND_INS_HEADING, standInLines(results));
  printList('Untested', causes('untested'));
  printList('To complete the run', completion(results));
  printList('Errors in Plumbline', causes('error'));
  printList('Not covered', uncoveredLines(notCovered));
  printList('Left on the target', leftoverLines(leftovers));
  printCleaning();
  printList('Baseline', baselineLines(results));
  printList('Reports', [...files, ...warnings]);
  const filtered = filteredOut.length > 0 ? `, ${filteredOut.length} filtered out` : '';
  const time = `${(elapsedMs / 1000).toFixed(1)} s`;
  console.log(
    `\nVerdict: ${paint(['bold', COLOURS[verdict]], qualified(verdict, results))}   ${tally(results.counts)}${filtered}   ${time}`,
  );
}

interface Leg {
  /** Absent where nothing is run, but only reported. */
  flags?: NoticeFlags;
  start(watchers: Watchers): Promise<RunReport>;
}

/** Shows each run as it goes, then its summary, and sets the exit code by the first that does not end with 0. */
export async function watchRuns(legs: readonly Leg[]): Promise<void> {
  const [stop, halt] = [new AbortController(), new AbortController()];
  const aborting = (controller: AbortController, message: string) => (): void => {
    process.exitCode = INTERRUPTED;
    controller.abort();
    hideProgress();
    console.error(message);
  };
  onInterrupt(
    aborting(stop, 'Stopping, and removing what the run created… Press Ctrl-C again to leave that for later.'),
    aborting(halt, 'Removing nothing more. Waiting for the hooks and writes that are under way…'),
  );
  for (const [index, leg] of legs.entries()) {
    if (index > 0) console.log();
    const report = await watchRun(leg, { signal: stop.signal, halt: halt.signal });
    process.exitCode ||= report?.exitCode;
    if (stop.signal.aborted) return;
  }
}

async function printEarlyEnd(error: unknown): Promise<void> {
  const { RunInterrupted } = await import('../runner/prepare.js');
  if (!(error instanceof InputError)) throw error;
  printError(error.message);
  const leftovers = error instanceof RunInterrupted ? error.leftovers : [];
  printList(
    'Left on the target',
    leftovers.map(({ what, reason }) => printable(`${what}: ${reason}`)),
  );
}

/** There is no report when the run is interrupted before its first check. */
async function watchRun(
  { flags, start }: Leg,
  { signal, halt }: Record<'signal' | 'halt', AbortSignal>,
): Promise<RunReport | undefined> {
  const { announce, printUnfinished } = await import('./notice.js');
  let started = performance.now();
  let total = 0;
  let done = 0;
  let problems = 0;
  const report = await start({
    signal,
    halt,
    async onNotice(notice) {
      await announce(notice, flags ?? {}, signal);
      started = performance.now();
    },
    onStart: (count) => showProgress(0, (total = count)),
    onResult(result) {
      hideProgress();
      printResult(result);
      if (isProblem(result.status)) problems++;
      showProgress(
        ++done,
        total,
        done === total ? 'writing the reports' : `${plural(problems, 'problem')}  ${result.id}`,
      );
    },
  })
    .finally(hideProgress)
    .catch(async (error: unknown) => {
      try {
        if (!signal.aborted) throw error;
        await printEarlyEnd(error);
        return undefined;
      } finally {
        if (flags) printUnfinished(flags);
      }
    });
  if (report) printSummary(report, performance.now() - started, () => flags && printUnfinished(flags));
  return report;
}
