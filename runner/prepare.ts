import { randomBytes } from 'node:crypto';
import { InputError } from '../formats/errors.js';
import type { Leftover } from '../suites/harness/cleanup.js';
import type { Plan } from '../suites/harness/playwright/plan.js';
import { probe } from '../suites/harness/probe.js';
import { Session } from '../suites/harness/session.js';
import type { Suite } from '../suites/harness/suite.js';
import type { Target } from '../suites/harness/target.js';

export interface Subject {
  suite: Suite;
  target: Target;
}

export interface Preparation {
  runId: string;
  sessions: Plan['sessions'];
  leftovers: Leftover[];
}

export function newRunId(): string {
  return randomBytes(3).toString('hex');
}

/** Probes every target. When several cannot start, the first cause is the one that is named. */
export async function prepare(
  subjects: readonly Subject[],
  readOnly: boolean,
  signal?: AbortSignal,
): Promise<Preparation> {
  const preparation: Preparation = { runId: newRunId(), sessions: {}, leftovers: [] };
  const settled = await Promise.allSettled(
    subjects.map(async ({ suite, target }) => {
      const settings = { runId: preparation.runId, target, readOnly };
      const session = new Session(settings);
      preparation.leftovers.push(...(await probe(suite, session, signal).finally(() => session.close())));
      preparation.sessions[suite.id] = { ...settings, findings: session.findings, clockSkewMs: session.clockSkewMs };
    }),
  );
  if (signal?.aborted) throw new InputError('The run was interrupted before its first check.');
  const refusal = settled.find((each) => each.status === 'rejected');
  if (refusal) throw refusal.reason;
  return preparation;
}
