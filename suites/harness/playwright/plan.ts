import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Outcome } from '../outcome.js';
import type { SessionSettings } from '../session.js';
import type { Target } from '../target.js';
import type { Lateness } from '../waiting.js';

/** What Playwright's processes need to know about a run. It holds credentials, so it lives in a private folder. */
export interface Plan {
  /** The ids of the checks to declare; all when absent. */
  selected?: string[];
  sessions: Record<string, Omit<SessionSettings, 'hook'> | undefined>;
}

/** Names the private folder, where the plan is and where each outcome goes. */
export const FOLDER_VARIABLE = 'PLUMBLINE_RUN_FOLDER';

export function writePlan(folder: string, plan: Plan): void {
  writeFileSync(join(folder, 'plan.json'), JSON.stringify(plan), { mode: 0o600 });
}

let current: Plan | undefined;

/** The plan of this process's run. There is none while Playwright only lists tests. */
export function currentPlan(): Plan | undefined {
  const folder = process.env[FOLDER_VARIABLE];
  if (folder) current ??= JSON.parse(readFileSync(join(folder, 'plan.json'), 'utf8')) as Plan;
  return current;
}

function outcomeFile(checkId: string, folder = process.env[FOLDER_VARIABLE] ?? ''): string {
  return join(folder, `${encodeURIComponent(checkId)}.outcome.json`);
}

export function writeOutcome(outcome: Outcome): void {
  writeFileSync(outcomeFile(outcome.result.id), JSON.stringify(outcome));
}

/** Absent when the check has not ended. */
export function readOutcome(checkId: string, folder?: string): Outcome | undefined {
  try {
    return JSON.parse(readFileSync(outcomeFile(checkId, folder), 'utf8')) as Outcome;
  } catch {
    return undefined;
  }
}

/** Kept as a file, so that every worker and every suite with this target sees it. */
export function sharedLateness({ url }: Target): Lateness {
  const file = join(process.env[FOLDER_VARIABLE] ?? '', `${createHash('sha256').update(url).digest('hex')}.late`);
  return {
    get proven() {
      return existsSync(file);
    },
    set proven(value) {
      if (value) writeFileSync(file, '');
    },
  };
}
