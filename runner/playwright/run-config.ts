/** The Playwright configuration behind `plumbline run`. */
import { join } from 'node:path';
import { defineConfig } from '@playwright/test';
import { playwrightConfig } from '../../suites/harness/playwright/config.js';
import { FOLDER_VARIABLE } from '../../suites/harness/playwright/plan.js';
import { loadSuites } from '../catalogue.js';
import { mockHookOf } from '../mock-hook.js';
import { LAUNCH_VARIABLE, type Launch } from './launch.js';
import { tetherToParent } from './tether.js';

tetherToParent();

const { suites, allureResults, workers, shard } = JSON.parse(process.env[LAUNCH_VARIABLE] ?? '') as Launch;

export default defineConfig({
  ...playwrightConfig({ suites: await loadSuites(suites), hookOf: mockHookOf, allureResults, blob: shard?.blob }),
  shard: shard && { current: shard.index, total: shard.total },
  workers,
  outputDir: join(process.env[FOLDER_VARIABLE] ?? '', 'playwright'),
  build: { external: ['**/*.js'] }, // Already compiled.
});
