import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import type { Results } from '../results.js';

/** Allure's page loads an analytics script. We cut it out, and forbid the page every network request besides. */
const ANALYTICS = /<script async src="https:\/\/www\.googletagmanager\.com[^>]*><\/script>\s*<script>[^<]*<\/script>/;
const POLICY = `<meta http-equiv="Content-Security-Policy" content="default-src data: blob: 'unsafe-inline' 'unsafe-eval'">`;

function allureCli(): string {
  const roots = createRequire(import.meta.url).resolve.paths('allure') ?? [];
  return createRequire(import.meta.url).resolve('./allure/cli.js', { paths: roots });
}

function environment({ verdict, plumbline, suites, notCovered }: Results): string {
  const rows = [
    ['Verdict', verdict],
    ['Plumbline', plumbline],
    ...suites.map(({ id, target, profile }) => [id, `${target} (profile ${profile})`]),
    ...notCovered.map(({ requirement, reason }, index) => [`Not covered ${index + 1}`, `${requirement}: ${reason}`]),
  ];
  return rows.map(([key = '', value]) => `${key.replace(/[ :=]/g, '\\$&')}=${value}\n`).join('');
}

/** Turns Allure's raw results into one page that opens from disk. */
export async function writeAllureReport(resultsFolder: string, file: string, results: Results): Promise<void> {
  const cwd = dirname(resultsFolder); // Away from any Allure configuration of the user's.
  const output = join(cwd, 'allure-report');
  writeFileSync(join(resultsFolder, 'environment.properties'), environment(results));
  const flags = ['--single-file', '--output', output, '--report-name', `Plumbline: ${results.verdict}`];
  await promisify(execFile)(process.execPath, [allureCli(), 'awesome', resultsFolder, ...flags], { cwd });
  const page = readFileSync(join(output, 'index.html'), 'utf8');
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, page.replace(ANALYTICS, '').replace('<head>', `<head>\n${POLICY}`));
}
