import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { printable } from '../../formats/text.js';
import { packageRoot } from '../../schemas/index.js';
import { privateFolder } from '../../suites/harness/guardian/index.js';
import { planEnvironment, writePlan, type Plan } from '../../suites/harness/playwright/plan.js';
import { loadSuites, serverSuiteIds } from '../catalogue.js';
import { readConfig } from '../config/file.js';
import { startTargets } from '../demo.js';
import { prepare, type Preparation } from '../prepare.js';
import { subjectsOf } from '../subjects.js';

async function rehearsals(): Promise<Plan> {
  const thread = new Worker(join(packageRoot, 'dist/runner/playwright/rehearsals.js'));
  const [plan] = (await once(thread, 'message')) as [string];
  await thread.terminate();
  return JSON.parse(plan) as Plan;
}

/** For `npx playwright test`: probes the targets in the file that `PLUMBLINE_CONFIG` names, or else starts the mocks. */
export default async function globalSetup(): Promise<() => Promise<void>> {
  const suites = await loadSuites(serverSuiteIds);
  const file = process.env.PLUMBLINE_CONFIG;
  const mocks = file ? undefined : await startTargets(suites);
  const folder = privateFolder('run');
  let preparation: Preparation | undefined;
  const tearDown = async (): Promise<void> => {
    for (const { what, reason } of (await preparation?.finish()) ?? [])
      console.error(printable(`Could not remove ${what}: ${reason}`));
    await mocks?.close();
    folder.remove();
  };
  try {
    const config = mocks?.config ?? readConfig(file ?? '');
    const wanted = suites.filter(({ id }) => config.targets[id]);
    preparation = await prepare(await subjectsOf(wanted, [], config, {}), {
      readOnly: process.env.PLUMBLINE_READ_ONLY === '1',
    });
    // A configuration names no command, so only the reference clients can be judged here.
    writePlan(folder.path, { ...preparation.sessions, ...(mocks && (await rehearsals())) });
    Object.assign(process.env, planEnvironment(folder.path));
    return tearDown;
  } catch (error) {
    await tearDown();
    throw error;
  }
}
