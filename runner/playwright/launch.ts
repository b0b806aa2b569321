import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { packageRoot } from '../../schemas/index.js';
import { guardProcess } from '../../suites/harness/guardian/index.js';
import type { Outcome } from '../../suites/harness/outcome.js';
import { planEnvironment, readOutcome } from '../../suites/harness/playwright/plan.js';
import type { Progress } from '../../suites/harness/playwright/reporter.js';
import type { Shard } from '../shard.js';
import { INTERRUPT } from './tether.js';

/** What `run-config` reads from the environment. */
export interface Launch {
  suites: string[];
  allureResults?: string;
  workers: number;
  shard?: Shard & { blob: string };
  /** A folder of blob reports to replay, instead of running anything. */
  merge?: string;
}

export const LAUNCH_VARIABLE = 'PLUMBLINE_LAUNCH';

/** Settings meant for a user's own Playwright tests would change what is run or printed. */
function ownEnvironment(): NodeJS.ProcessEnv {
  const foreign = /^(PW_|PWTEST_|PWDEBUG|PLAYWRIGHT_|ALLURE_|TEST_(WORKER|PARALLEL)_INDEX|JEST_WORKER_ID)/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !foreign.test(name)));
}

/** Runs the plan in `folder` under Playwright's runner. Returns the checks that it took on, and what went wrong outside them. */
export async function launchPlaywright(
  folder: string,
  launch: Launch,
  onOutcome: (outcome: Outcome) => void,
  signal?: AbortSignal,
): Promise<{ assigned?: string[]; trouble: string }> {
  const cli = createRequire(import.meta.url).resolve('@playwright/test/cli');
  const config = join(packageRoot, 'dist/runner/playwright/run-config.js');
  const child = spawn(
    process.execPath,
    [cli, ...(launch.merge ? ['merge-reports', launch.merge] : ['test']), '--config', config],
    {
      // The suites are compiled already, and Playwright's TypeScript loader would double each process's start.
      env: {
        ...ownEnvironment(),
        PW_DISABLE_TS_ESM: '1',
        PLAYWRIGHT_NO_COPY_PROMPT: '1',
        ...planEnvironment(folder),
        [LAUNCH_VARIABLE]: JSON.stringify(launch),
      },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // In its own process group, or on Windows its own console, it gets one interrupt, from us.
      detached: process.platform !== 'win32',
      windowsHide: true,
    },
  );
  guardProcess(child);
  let trouble = '';
  let assigned: string[] | undefined;
  child.stderr?.on('data', (chunk: Buffer) => (trouble = `${trouble}${chunk.toString()}`.slice(-4000)));
  child.on('message', (progress: Progress) => {
    if ('assigned' in progress) assigned = progress.assigned;
    if ('crash' in progress) trouble += `${progress.crash}\n`;
    const outcome = 'ended' in progress && readOutcome(progress.ended, folder);
    if (outcome) onOutcome(outcome);
  });
  const interrupt = (): void => void child.send(INTERRUPT, () => undefined); // It may have ended.
  if (signal?.aborted) interrupt();
  signal?.addEventListener('abort', interrupt);
  await once(child, 'close');
  signal?.removeEventListener('abort', interrupt);
  return { assigned, trouble: trouble.trim() };
}
