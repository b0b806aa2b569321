/** Declares the checks of users' own suites as tests. Their files lie outside Playwright's test folder. */
import { ownSuitesOfRun } from './config.js';

for (const suite of ownSuitesOfRun) await suite.checks();
