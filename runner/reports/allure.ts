import { execFile, type ChildProcess } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { messageOf } from '../../formats/errors.js';
import { packageRoot } from '../../schemas/index.js';
import type { Results } from '../results.js';

/** Allure's page loads an analytics script. We cut it out, and forbid the page every network request besides. */
const ANALYTICS = /<script async src="https:\/\/www\.googletagmanager\.com[^>]*><\/script>\s*<script>[^<]*<\/script>/;
const POLICY = `<meta http-equiv="Content-Security-Policy" content="default-src data: blob: 'unsafe-inline' 'unsafe-eval'">`;

function environment({ verdict, plumbline, suites, notCovered }: Results): string {
  const rows = [
    ['Verdict', verdict],
    ['Plumbline', plumbline],
    ...suites.map(({ id, target, profile }) => [id, `${target} (profile ${profile})`]),
    ...notCovered.map(({ requirement, reason }, index) => [`Not covered ${index + 1}`, `${requirement}: ${reason}`]),
  ];
  return rows.map(([key = '', value]) => `${key.replace(/[ :=]/g, '\\$&')}=${value}\n`).join('');
}

/** Turns Allure's raw results into one page that opens from disk. Allure loads in its own process while the checks run. */
export class AllureReport {
  /** Where the raw results go. */
  readonly results: string;
  private readonly output: string;
  private readonly child: ChildProcess;
  private readonly failure: Promise<string | undefined>;

  constructor(folder: string) {
    this.results = join(folder, 'allure-results');
    this.output = join(folder, 'allure-report');
    const command = [join(packageRoot, 'dist/runner/reports/allure-command.js'), this.results, this.output];
    const running = promisify(execFile)(process.execPath, command, { cwd: folder });
    this.child = running.child;
    this.child.stdin?.on('error', () => undefined); // Its early end is reported through `failure`.
    this.failure = running.then(() => undefined, messageOf);
  }

  async write(file: string, results: Results): Promise<void> {
    writeFileSync(join(this.results, 'environment.properties'), environment(results));
    this.child.stdin?.end(`Plumbline: ${results.verdict}`);
    const failure = await this.failure;
    if (failure) throw new Error(failure);
    const page = readFileSync(join(this.output, 'index.html'), 'utf8');
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, page.replace(ANALYTICS, '').replace('<head>', `<head>\n${POLICY}`));
  }

  close(): void {
    this.child.kill();
  }
}
