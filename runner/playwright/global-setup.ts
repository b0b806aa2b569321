import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FOLDER_VARIABLE, writePlan } from '../../suites/harness/playwright/plan.js';
import { loadSuites } from '../catalogue.js';
import { readConfig } from '../config/file.js';
import { resolveTarget } from '../config/target.js';
import { mockConfig } from '../demo.js';
import { startMocks } from '../mock.js';
import { prepare, type Preparation } from '../prepare.js';

/** For `npx playwright test`: probes the targets in the file that `PLUMBLINE_CONFIG` names, or else starts the mocks. */
export default async function globalSetup(): Promise<() => Promise<void>> {
  const suites = await loadSuites();
  const file = process.env.PLUMBLINE_CONFIG;
  const mocks = file ? [] : await startMocks(suites.map((suite) => suite.mock));
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-run-'));
  let preparation: Preparation | undefined;
  const tearDown = async (): Promise<void> => {
    for (const { what, reason } of (await preparation?.finish()) ?? [])
      console.error(`Could not remove ${what}: ${reason}`);
    await Promise.all(mocks.map((mock) => mock.close()));
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    const { targets } = file ? readConfig(file) : mockConfig(mocks);
    const subjects = suites
      .filter((suite) => targets[suite.id])
      .map((suite) => ({ suite, target: resolveTarget(suite, targets[suite.id]) }));
    preparation = await prepare(subjects, process.env.PLUMBLINE_READ_ONLY === '1');
    writePlan(folder, preparation.sessions);
    process.env[FOLDER_VARIABLE] = folder;
    return tearDown;
  } catch (error) {
    await tearDown();
    throw error;
  }
}
