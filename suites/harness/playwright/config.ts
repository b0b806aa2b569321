import { dirname, extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { PlaywrightTestConfig, Project, ReporterDescription } from '@playwright/test';
import type { Suite } from '../suite.js';
import { allureReporter } from './allure.js';
import { ALONE_TAG, declareChecksAsTests } from './bind.js';

export interface ConfigOptions {
  suites: readonly Suite[];
  reporters?: ReporterDescription[];
  /** Where Allure's raw results go; none are written when absent. */
  allureResults?: string;
  /** Every selected check runs alone, so there is no ordinary project for them to follow. */
  onlyAlone?: boolean;
}

const extension = extname(import.meta.url);
const here = (name: string): string => fileURLToPath(new URL(`${name}${extension}`, import.meta.url));

/**
 * One project for the ordinary checks of all suites, since each project costs new workers, and a last one, with a
 * single worker, for the checks that run alone.
 */
export function playwrightConfig({
  suites,
  reporters = [],
  allureResults,
  onlyAlone,
}: ConfigOptions): PlaywrightTestConfig {
  declareChecksAsTests();
  const alone = new RegExp(ALONE_TAG);
  const metadata = { attachEvidence: allureResults !== undefined };
  const testMatch = suites.map(({ id }) => `**/${id}/*.spec${extension}`);
  const ordinary: Project = { name: 'checks', testMatch, grepInvert: alone, teardown: 'alone', metadata };
  const requirements = suites.flatMap((suite) => suite.requirements);
  return {
    testDir: dirname(suites[0]?.folder ?? '.'),
    projects: [...(onlyAlone ? [] : [ordinary]), { name: 'alone', testMatch, grep: alone, workers: 1, metadata }],
    fullyParallel: true,
    timeout: 0, // Each request, wait and hook has its own limit, which ends in a verdict rather than a crash.
    respectGitIgnore: false,
    captureGitInfo: { commit: false, diff: false },
    reporter: [
      [here('reporter')],
      ...(allureResults ? [allureReporter(allureResults, requirements)] : []),
      ...reporters,
    ],
  };
}
