/** For `npx playwright test`. See docs/playwright.md. */
import './runner/require-node.js';
import { defineConfig } from '@playwright/test';
import { loadSuites } from './runner/catalogue.js';
import { mockHookOf } from './runner/mock-hook.js';
import { playwrightConfig } from './suites/harness/playwright/config.js';

export default defineConfig({
  ...playwrightConfig({
    suites: await loadSuites(),
    hookOf: mockHookOf,
    allureResults: 'allure-results',
    reporters: [['list']],
    showRequests: true,
  }),
  globalSetup: './runner/playwright/global-setup.ts',
});
