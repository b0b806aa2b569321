import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { writeAtomically } from '../../../formats/files.js';
import type { Outcome } from '../outcome.js';
import type { SessionSettings } from '../session.js';
import type { Target } from '../target.js';
import { noTroubles, type TroubleLog, type Troubles } from '../transport/breaker.js';
import type { Lateness } from '../waiting.js';

/** Each suite's target and what its probe found. This holds credentials, so the run's folder is private. */
export type Plan = Record<string, Omit<SessionSettings, 'hook'> | undefined>;

/** Names the private folder, where the selection and the plan are and where each outcome goes. */
export const FOLDER_VARIABLE = 'PLUMBLINE_RUN_FOLDER';

/** The name under which an outcome travels in a blob report. */
export const OUTCOME_ATTACHMENT = 'outcome';

/** Holds the id of the process in which our reporter comes first. That reporter sets it, and the workers inherit it. */
export const REPORTER_VARIABLE = 'PLUMBLINE_REPORTER_PID';

const POLL_MS = 20;

interface Selection {
  ids: string[];
  /** The process that will write the plan. */
  owner: number;
}

function read<T>(name: string): T | undefined {
  const folder = process.env[FOLDER_VARIABLE];
  const file = join(folder ?? '', name);
  return folder && existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as T) : undefined;
}

export function writeSelection(folder: string, ids: string[]): void {
  writeFileSync(join(folder, 'selection.json'), JSON.stringify({ ids, owner: process.pid } satisfies Selection));
}

export function writePlan(folder: string, plan: Plan): void {
  writeAtomically(join(folder, 'plan.json'), JSON.stringify(plan), 0o600);
}

let selection: Selection | undefined;
let plan: Plan | undefined;

/** Every check is, under plain `npx playwright test`. */
export function isSelected(checkId: string): boolean {
  return (selection ??= read<Selection>('selection.json'))?.ids.includes(checkId) ?? true;
}

/** Playwright starts while the probes are still running, so a worker may have to wait for this. */
export async function currentPlan(): Promise<Plan> {
  while (!(plan ??= read<Plan>('plan.json'))) {
    if (!selection) return {};
    process.kill(selection.owner, 0); // Throws once there is nobody to wait for.
    await pause(POLL_MS);
  }
  return plan;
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

const nameFor = ({ url }: Target): string => createHash('sha256').update(url).digest('hex');

/** Kept as a file, so that every worker and every suite with this target sees it. */
export function sharedLateness(target: Target): Lateness {
  const file = join(process.env[FOLDER_VARIABLE] ?? '', `${nameFor(target)}.late`);
  return {
    get proven() {
      return existsSync(file);
    },
    set proven(value) {
      if (value) writeFileSync(file, '');
    },
  };
}

/** Shared in the same way. When two workers write at once one note is lost, which costs one more time-out. */
export function sharedTroubles(target: Target): TroubleLog {
  const name = `${nameFor(target)}.troubles.json`;
  return {
    get current() {
      return read<Troubles>(name) ?? noTroubles();
    },
    set current(troubles) {
      writeAtomically(join(process.env[FOLDER_VARIABLE] ?? '', name), JSON.stringify(troubles), 0o600);
    },
  };
}
