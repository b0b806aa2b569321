import pLimit from 'p-limit';
import { createHash, randomBytes } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { InputError } from '../formats/errors.js';
import type { Leftover } from '../suites/harness/leftover.js';
import type { Plan } from '../suites/harness/playwright/plan.js';
import { probe } from '../suites/harness/probe.js';
import { Session } from '../suites/harness/session.js';
import { mockHookOf } from './mock-hook.js';
import { announcedFor, type Notice } from './safety/notice.js';
import type { Subject } from './subject.js';

export interface Preparation {
  runId: string;
  sessions: Plan;
  /** Removes what the probes created, and returns what it could not. A second call does nothing. */
  finish(): Promise<Leftover[]>;
}

/** A run that was stopped too early to have a report. */
export class RunInterrupted extends InputError {
  /** What stays on the targets. */
  readonly leftovers: Leftover[];

  constructor(when: string, leftovers: Leftover[] = []) {
    super(`The run was interrupted ${when}.`);
    this.leftovers = leftovers;
  }
}

export function newRunId(): string {
  return randomBytes(3).toString('hex');
}

/** The same seed gives the same id. */
export function runIdOf(seed: string): string {
  return createHash('sha256').update(seed).digest('hex').slice(0, 6);
}

export interface PrepareOptions {
  readOnly: boolean;
  signal?: AbortSignal;
  halt?: AbortSignal;
  seed?: string;
  sharedFolder?: string;
  /** The folder of the clean-up record. */
  record?: string;
  notice?: Notice;
}

/** Probes every server, and plays every client's scenarios. When several cannot start, the first cause is the one that is named. */
export async function prepare(subjects: readonly Subject[], options: PrepareOptions): Promise<Preparation> {
  const { readOnly, signal, seed = newRunId(), sharedFolder, notice } = options;
  if (signal) setMaxListeners(0, signal); // Each open request of each probe listens.
  const open: Session[] = [];
  const finish = async (): Promise<Leftover[]> =>
    (await Promise.all(open.splice(0).map((each) => each.close()))).flat();
  const preparation: Preparation = {
    runId: runIdOf(seed),
    sessions: {},
    finish,
  };
  const inTurn = pLimit(1); // A user's client may need a port or a file to itself.
  const settled = await Promise.allSettled(
    subjects.map(async ({ suite, target, casting }) => {
      const record = options.record && !casting ? { folder: options.record, suite: suite.id } : undefined;
      const announced = notice && announcedFor(notice, suite.id);
      const settings = { runId: preparation.runId, seed, target, readOnly, sharedFolder, record, announced };
      const session = new Session({
        ...settings,
        hook: mockHookOf(target),
        isHalted: () => options.halt?.aborted ?? false,
      });
      open.push(session);
      if (casting) {
        const { rehearse } = await import('./clients/rehearse.js');
        session.findings = await inTurn(() => rehearse(suite, casting, session, signal));
      } else await probe(suite, session, signal);
      preparation.sessions[suite.id] = { ...settings, findings: session.findings, clockSkewMs: session.clockSkewMs };
    }),
  );
  const refusal = settled.find((each) => each.status === 'rejected');
  if (!refusal && !signal?.aborted) return preparation;
  const leftovers = await finish();
  if (signal?.aborted) throw new RunInterrupted('before its first check', leftovers);
  const failures = leftovers.map(({ what }) => ` Could not remove ${what}.`).join('');
  throw refusal?.reason instanceof InputError
    ? new InputError(`${refusal.reason.message}${failures}`)
    : refusal?.reason;
}
