import { execFile, type ChildProcess } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf } from '../../formats/errors.js';
import { writeAtomically } from '../../formats/files.js';
import { printable } from '../../formats/text.js';
import { packageRoot } from '../../schemas/index.js';
import type { Results } from '../results.js';
import { HISTORY_FILE, soundHistory } from './allure-history.js';
import { claimSentence, productName, qualified, standing, standInLines } from './claim.js';

/** Allure's page loads an analytics script. We cut it out, and forbid the page every network request besides. */
const ANALYTICS = /<script async src="https:\/\/www\.googletagmanager\.com[^>]*><\/script>\s*<script>[^<]*<\/script>/;
const POLICY = `<meta http-equiv="Content-Security-Policy" content="default-src data: blob: 'unsafe-inline' 'unsafe-eval'">`;

function environment(results: Results): string {
  const { verdict, claim, plumbline, runId, seed, suites, notCovered } = results;
  const rows = [
    ['Product', productName(results) || 'not named'],
    ['Verdict', verdict],
    ['Claim', [claimSentence(results), ...claim.obstacles].join(' ')],
    ...standInLines(results).map((line, index) => [`Stand-in ${index + 1}`, line]),
    ...suites.map(({ id, target, profile }) => [id, `${target} (profile ${profile})`]),
    ...suites.flatMap(({ id, notes }) => notes.map((note, index) => [`${id} note ${index + 1}`, note])),
    ['Plumbline', `${plumbline} on Node.js ${process.versions.node}, ${process.platform}`],
    ['Run', `${runId}, seed ${seed}`],
    ...notCovered.map(({ requirement, reason }, index) => [`Not covered ${index + 1}`, `${requirement}: ${reason}`]),
  ];
  const oneLine = (value: string): string => printable(value.replace(/\s+/g, ' ')).replaceAll('\\', '\\\\');
  return rows.map(([key = '', value = '']) => `${key.replace(/[ :=]/g, '\\$&')}=${oneLine(value)}\n`).join('');
}

/** Turns Allure's raw results into one page that opens from disk. Allure loads in its own process while the checks run. */
export class AllureReport {
  /** Where the raw results go. */
  readonly results: string;
  private readonly output: string;
  private readonly history: string;
  private readonly child: ChildProcess;
  private readonly failure: Promise<string | undefined>;

  constructor(folder: string) {
    this.results = join(folder, 'allure-results');
    this.output = join(folder, 'allure-report');
    this.history = join(folder, HISTORY_FILE);
    const command = [
      join(packageRoot, 'dist/runner/reports/allure-command.js'),
      this.results,
      this.output,
      this.history,
    ];
    const running = promisify(execFile)(process.execPath, command, { cwd: folder });
    this.child = running.child;
    this.child.stdin?.on('error', () => undefined); // Its early end is reported through `failure`.
    this.failure = running.then(() => undefined, messageOf);
  }

  /** `file` is OUT/allure/index.html, and the trend is that of the runs into OUT. */
  async write(file: string, results: Results): Promise<void> {
    const keptHistory = join(dirname(file), '..', HISTORY_FILE);
    writeFileSync(this.history, soundHistory(keptHistory));
    mkdirSync(this.results, { recursive: true });
    writeFileSync(join(this.results, 'environment.properties'), environment(results));
    this.child.stdin?.end(`Plumbline: ${qualified(standing(results), results)}`);
    const failure = await this.failure;
    if (failure) throw new Error(failure);
    const page = readFileSync(join(this.output, 'index.html'), 'utf8');
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, page.replace(ANALYTICS, '').replace('<head>', `<head>\n${POLICY}`));
    writeAtomically(keptHistory, soundHistory(this.history));
  }

  close(): void {
    this.child.kill();
  }
}
