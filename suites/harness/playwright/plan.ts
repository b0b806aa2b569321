import { createCipheriv, createDecipheriv, createHash, randomBytes } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { writeAtomically } from '../../../formats/files.js';
import { KEY_VARIABLE } from '../hook.js';
import type { Outcome } from '../outcome.js';
import type { SessionSettings } from '../session.js';
import type { Target } from '../target.js';
import { noTroubles, type TroubleLog, type Troubles } from '../transport/breaker.js';
import type { Lateness } from '../waiting.js';

/** Each suite's target and what its probe found. This holds credentials, so it is encrypted on disk. */
export type Plan = Record<string, Omit<SessionSettings, 'hook' | 'isHalted'> | undefined>;

/** Names the private folder, where the selection and the plan are and where each outcome goes. */
export const FOLDER_VARIABLE = 'PLUMBLINE_RUN_FOLDER';

/** The name under which an outcome travels in a blob report. */
export const OUTCOME_ATTACHMENT = 'outcome';

/** Holds the id of the process in which our reporter comes first. That reporter sets it, and the workers inherit it. */
export const REPORTER_VARIABLE = 'PLUMBLINE_REPORTER_PID';

const POLL_MS = 20;

const CIPHER = 'aes-256-gcm';
const ownKey = randomBytes(32);

interface Selection {
  ids: string[];
}

/** Each part is in base64. */
type Sealed = Record<'nonce' | 'data' | 'tag', string>;

/** What Playwright's processes need in order to read the plan that this process writes. */
export function planEnvironment(folder: string): Record<string, string> {
  return { [FOLDER_VARIABLE]: folder, [KEY_VARIABLE]: ownKey.toString('base64') };
}

function seal(plan: Plan): Sealed {
  const nonce = randomBytes(12);
  const cipher = createCipheriv(CIPHER, ownKey, nonce);
  const data = Buffer.concat([cipher.update(JSON.stringify(plan)), cipher.final()]).toString('base64');
  return { nonce: nonce.toString('base64'), data, tag: cipher.getAuthTag().toString('base64') };
}

function unseal({ nonce, data, tag }: Sealed): Plan {
  const bytes = (text = ''): Buffer => Buffer.from(text, 'base64');
  const decipher = createDecipheriv(CIPHER, bytes(process.env[KEY_VARIABLE]), bytes(nonce)).setAuthTag(bytes(tag));
  return JSON.parse(Buffer.concat([decipher.update(bytes(data)), decipher.final()]).toString()) as Plan;
}

function read<T>(name: string): T | undefined {
  const folder = process.env[FOLDER_VARIABLE];
  const file = join(folder ?? '', name);
  return folder && existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as T) : undefined;
}

export function writeSelection(folder: string, ids: string[]): void {
  writeFileSync(join(folder, 'selection.json'), JSON.stringify({ ids } satisfies Selection));
}

export function writePlan(folder: string, plan: Plan): void {
  writeAtomically(join(folder, 'plan.json'), JSON.stringify(seal(plan)), 0o600);
}

let selection: Selection | undefined;
let plan: Plan | undefined;

/** Every check is, under plain `npx playwright test`. */
export function isSelected(checkId: string): boolean {
  return (selection ??= read<Selection>('selection.json'))?.ids.includes(checkId) ?? true;
}

/** Playwright starts while the probes are still running, so a worker may have to wait for this. */
export async function currentPlan(): Promise<Plan> {
  while (!plan) {
    const sealed = read<Sealed>('plan.json');
    if (sealed) plan = unseal(sealed);
    else if (selection) await pause(POLL_MS);
    else return {};
  }
  return plan;
}

const HALT_FILE = 'halt';

/** Tells the workers to start no further removal. Only Playwright's runner has a channel to them. */
export function writeHalt(folder: string): void {
  writeFileSync(join(folder, HALT_FILE), '');
}

/** A worker's side of `writeHalt`. */
export function isHalted(): boolean {
  const folder = process.env[FOLDER_VARIABLE];
  return !!folder && existsSync(join(folder, HALT_FILE));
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
