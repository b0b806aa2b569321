import { accessSync, constants, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { messageOf } from '../../formats/errors.js';
import { withUserPath, writeAtomically } from '../../formats/files.js';
import { plural, printable } from '../../formats/text.js';
import { isProblem, type Outcome } from '../../suites/harness/outcome.js';
import { conversation } from '../../suites/harness/transport/exchange.js';
import { knownSuiteIds } from '../catalogue.js';
import type { Results } from '../results.js';
import type { AllureReport } from './allure.js';
import { badgeSvg } from './badge.js';
import { harJson } from './har.js';
import { junitXml } from './junit.js';
import { reportHtml } from './page/index.js';
import { summaryMarkdown } from './summary.js';

const REPORTS = ['report.html', 'results.json', 'junit.xml', 'summary.md', 'badge.svg', 'run.har', 'allure/index.html'];
const WRITTEN_ELSEWHERE = ['statement.json', 'statement.sig'];

/** Removes an earlier run's reports, so that none outlives a run that could not start. Other files stay, as does the trend's history. */
export function clearReports(out: string): void {
  withUserPath(`write reports into ${out}`, () => {
    mkdirSync(out, { recursive: true });
    accessSync(out, constants.W_OK);
    const own = [...REPORTS, ...WRITTEN_ELSEWHERE, ...knownSuiteIds().map((id) => join('evidence', id))];
    for (const name of own) rmSync(join(out, name), { recursive: true, force: true });
    for (const folder of ['allure', 'evidence'].map((name) => join(out, name))) {
      if (existsSync(folder) && readdirSync(folder).length === 0) rmSync(folder, { recursive: true });
    }
  });
}

/** A check's conversation, safe to show in a terminal. For a problem, also the bodies that its curl lines name. */
function writeEvidence(out: string, { result, exchanges, omitted }: Outcome): void {
  const folder = join(out, 'evidence', result.id);
  const text = conversation(exchanges).split('\r\n').map(printable).join('\r\n');
  const gap = omitted > 0 ? `\nLeft out of the middle: ${plural(omitted, 'request')}.\n` : '';
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'exchanges.txt'), text + gap);
  if (!isProblem(result.status)) return;
  for (const { request } of exchanges) {
    if (request.bodyFile) writeFileSync(join(folder, basename(request.bodyFile)), request.body ?? '');
  }
}

export async function writeReports(
  out: string,
  results: Results,
  outcomes: readonly Outcome[],
  allure: AllureReport | undefined,
): Promise<{ files: string[]; warnings: string[] }> {
  const recorded = outcomes.filter(({ exchanges }) => exchanges.length > 0);
  withUserPath(`write reports into ${out}`, () => {
    writeAtomically(join(out, 'results.json'), `${JSON.stringify(results, null, 2)}\n`);
    writeAtomically(join(out, 'junit.xml'), junitXml(results));
    writeAtomically(join(out, 'summary.md'), summaryMarkdown(results));
    writeAtomically(join(out, 'report.html'), reportHtml(results, new Set(recorded.map(({ result }) => result.id))));
    writeAtomically(join(out, 'badge.svg'), badgeSvg(results));
    writeAtomically(join(out, 'run.har'), harJson(results, recorded));
    for (const outcome of recorded) writeEvidence(out, outcome);
  });
  const warnings: string[] = [];
  await allure
    ?.write(join(out, 'allure/index.html'), results)
    .catch((error: unknown) => warnings.push(`The Allure report could not be written: ${messageOf(error)}`));
  return { files: REPORTS.map((name) => join(out, name)).filter((file) => existsSync(file)), warnings };
}
