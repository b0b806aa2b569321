import { accessSync, constants, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf } from '../../formats/errors.js';
import { withUserPath, writeAtomically } from '../../formats/files.js';
import { isProblem, type Outcome } from '../../suites/harness/outcome.js';
import { conversation } from '../../suites/harness/transport/exchange.js';
import { suiteIds } from '../catalogue.js';
import type { Results } from '../results.js';
import type { AllureReport } from './allure.js';
import { junitXml } from './junit.js';
import { summaryMarkdown } from './summary.js';

const REPORTS = ['results.json', 'junit.xml', 'summary.md', 'allure/index.html'];

/** Removes an earlier run's reports, so that none outlives a run that could not start. Other files stay. */
export function clearReports(out: string): void {
  withUserPath(`write reports into ${out}`, () => {
    mkdirSync(out, { recursive: true });
    accessSync(out, constants.W_OK);
    const own = [...REPORTS, ...suiteIds.map((id) => join('evidence', id))];
    for (const name of own) rmSync(join(out, name), { recursive: true, force: true });
    for (const folder of ['allure', 'evidence'].map((name) => join(out, name))) {
      if (existsSync(folder) && readdirSync(folder).length === 0) rmSync(folder, { recursive: true });
    }
  });
}

/** The whole conversation of a check that found a problem, and the bodies that its curl lines name. */
function writeEvidence(out: string, { result, exchanges }: Outcome): void {
  const save = (name: string, content: string): void => {
    mkdirSync(dirname(join(out, name)), { recursive: true });
    writeFileSync(join(out, name), content);
  };
  save(`evidence/${result.id}/exchanges.txt`, conversation(exchanges));
  for (const { request } of exchanges) if (request.bodyFile) save(request.bodyFile, request.body ?? '');
}

export async function writeReports(
  out: string,
  results: Results,
  outcomes: readonly Outcome[],
  allure: AllureReport | undefined,
): Promise<{ files: string[]; warnings: string[] }> {
  withUserPath(`write reports into ${out}`, () => {
    writeAtomically(join(out, 'results.json'), `${JSON.stringify(results, null, 2)}\n`);
    writeAtomically(join(out, 'junit.xml'), junitXml(results));
    writeAtomically(join(out, 'summary.md'), summaryMarkdown(results));
    for (const outcome of outcomes) {
      if (isProblem(outcome.result.status) && outcome.exchanges.length > 0) writeEvidence(out, outcome);
    }
  });
  const warnings: string[] = [];
  await allure
    ?.write(join(out, 'allure/index.html'), results)
    .catch((error: unknown) => warnings.push(`The Allure report could not be written: ${messageOf(error)}`));
  return { files: REPORTS.map((name) => join(out, name)).filter((file) => existsSync(file)), warnings };
}
