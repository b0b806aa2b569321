/**
 * A thread that plays the reference clients' scenarios for `npx playwright test`. To know the scenarios it imports the
 * spec files, which Playwright forbids in its own process.
 */
import { parentPort } from 'node:worker_threads';
import { clientSuiteIds, loadChecks, loadSuites } from '../catalogue.js';
import { prepare } from '../prepare.js';
import { subjectsOf } from '../subjects.js';

const suites = await loadSuites(clientSuiteIds);
const subjects = await subjectsOf(suites, await loadChecks(suites), undefined, { client: { reference: {} } });
const preparation = await prepare(subjects, { readOnly: false });
await preparation.finish();
parentPort?.postMessage(JSON.stringify(preparation.sessions));
