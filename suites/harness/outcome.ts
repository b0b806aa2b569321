import type { Measurement } from './context.js';
import type { Leftover } from './leftover.js';
import { clauseOf, type Level } from './requirement.js';
import type { Check } from './suite.js';
import type { Exchange } from './transport/exchange.js';
import type { Traffic } from './transport/recorder.js';

export const STATUSES = ['pass', 'fail', 'warn', 'not-applicable', 'untested', 'blocked', 'error'] as const;
export type Status = (typeof STATUSES)[number];

/** One entry of `checks` in results.json. */
export interface CheckResult {
  id: string;
  suite: string;
  requirements: string[];
  level: Level;
  status: Status;
  message: string;
  /** The document and section of the first requirement. */
  clause: string;
  /** What the first requirement says. */
  statement: string;
  assisted: boolean;
  durationMs: number;
  /** The request that shows the problem. */
  curl?: string;
  notes?: string[];
  /** Our own schemas that it used in place of official ones. */
  standIns?: string[];
}

/** A result with its evidence. */
export interface Outcome {
  result: CheckResult;
  exchanges: Exchange[];
  /** How many exchanges were left out of the middle of a long list. */
  omitted: number;
  leftovers: Leftover[];
  traffic: Traffic;
  measurements: Measurement[];
  /** The ids of the effects that it had, and whether it sent a write or called the hook. */
  effects?: { ids: string[]; hasWritten: boolean };
}

/** The outcome of a check that sent nothing. */
export function outcomeOf(check: Check, status: Status, message: string): Outcome {
  const [first] = check.requirements;
  const result: CheckResult = {
    id: check.id,
    suite: check.suite.id,
    requirements: check.requirements.map(({ id }) => id),
    level: check.level,
    status,
    message,
    clause: clauseOf(first),
    statement: first.statement,
    assisted: check.assisted,
    durationMs: 0,
  };
  return {
    result,
    exchanges: [],
    omitted: 0,
    leftovers: [],
    traffic: { requests: 0, unavailable: 0 },
    measurements: [],
  };
}

/** The statuses that call for someone's attention. */
export function isProblem(status: Status): boolean {
  return status === 'fail' || status === 'warn' || status === 'blocked' || status === 'error';
}

/** Whether a result alone would make a run exit with a code other than 0. */
export function breaksRun({ status, level }: CheckResult): boolean {
  return status === 'fail' || status === 'error' || (status === 'blocked' && level === 'MUST');
}
