import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { PlaywrightTestConfig, ReporterDescription } from '@playwright/test';
import type { Suite } from '../suite.js';
import { allureOptions } from './allure.js';
import { ALONE_TAG, declareChecksAsTests, type BindOptions } from './bind.js';

export interface ConfigOptions extends Pick<BindOptions, 'hookOf'> {
  suites: readonly Suite[];
  reporters?: ReporterDescription[];
  /** Where Allure's raw results go; none are written when absent. */
  allureResults?: string;
  /** Where Playwright's blob report goes, with each check's outcome in it, for merging later. */
  blob?: string;
  /** Makes each request a step. Only Playwright's own reports show steps, so `plumbline run` saves their cost. */
  showRequests?: boolean;
}

/** For own-suites.spec.ts, which Playwright loads after the configuration. */
export const ownSuitesOfRun: Suite[] = [];

const extension = extname(import.meta.url);
const here = (name: string): string => fileURLToPath(new URL(`${name}${extension}`, import.meta.url));

/** One project for the ordinary checks of all suites, since each project costs new workers; then those that run alone. */
export function playwrightConfig({
  suites,
  reporters = [],
  allureResults,
  blob,
  hookOf,
  showRequests = false,
}: ConfigOptions): PlaywrightTestConfig {
  declareChecksAsTests({ attachOutcome: blob !== undefined, showRequests, hookOf });
  const alone = new RegExp(ALONE_TAG);
  ownSuitesOfRun.push(...suites.filter(({ ownPath }) => ownPath));
  const testMatch = suites.map(({ id, ownPath }) => `**/${ownPath ? 'harness/playwright' : id}/*.spec${extension}`);
  const requirements = suites.flatMap((suite) => suite.requirements);
  return {
    testDir: fileURLToPath(new URL('../..', import.meta.url)),
    projects: [
      { name: 'checks', testMatch, grepInvert: alone },
      { name: 'alone', testMatch, grep: alone, workers: 1 },
    ],
    fullyParallel: true,
    timeout: 0, // Each request, wait and hook has its own limit, which ends in a verdict rather than a crash.
    respectGitIgnore: false,
    captureGitInfo: { commit: false, diff: false },
    reporter: [
      [here('reporter')],
      ...(allureResults
        ? [[here('allure-reporter'), allureOptions(allureResults, requirements)] satisfies ReporterDescription]
        : []),
      ...(blob ? [['blob', { outputFile: blob }] satisfies ReporterDescription] : []),
      ...reporters,
    ],
  };
}
