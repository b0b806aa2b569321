import { packageVersion } from '../schemas/index.js';
import type { Leftover } from '../suites/harness/cleanup.js';
import { STATUSES, type CheckResult, type Outcome, type Status } from '../suites/harness/outcome.js';
import { clauseOf, type Level, type Requirement } from '../suites/harness/requirement.js';
import type { Check, Suite } from '../suites/harness/suite.js';
import { verdictOf, type Verdict } from '../suites/harness/verdict.js';
import type { Preparation } from './prepare.js';
import { statisticsOf, type Statistics } from './statistics.js';

export interface SuiteSummary extends Statistics {
  id: string;
  title: string;
  target: string;
  profile: string;
  notes: string[];
}

/** A requirement on the server about which the run says nothing, though that does not hold the verdict back. */
export interface Uncovered {
  requirement: string;
  level: Level;
  clause: string;
  statement: string;
  reason: string;
}

/** The content of results.json. */
export interface Results {
  format: 1;
  verdict: Verdict;
  plumbline: string;
  runId: string;
  startedAt: string;
  durationMs: number;
  readOnly: boolean;
  interrupted: boolean;
  suites: SuiteSummary[];
  counts: Record<Status, number>;
  checks: CheckResult[];
  /** The checks of these suites that were not selected. */
  filteredOut: { id: string; level: Level }[];
  notCovered: Uncovered[];
  leftovers: Leftover[];
}

export interface RunRecord {
  suites: readonly Suite[];
  preparation: Preparation;
  /** Those of the probes. */
  leftovers: readonly Leftover[];
  outcomes: readonly Outcome[];
  filteredOut: readonly Check[];
  started: number;
  readOnly: boolean;
  interrupted: boolean;
}

function uncovered(requirement: Requirement, checks: readonly CheckResult[]): Uncovered[] {
  const { id, level, statement, actor, assisted, unreachable } = requirement;
  const own = checks.filter((check) => check.requirements.includes(id));
  const reason = unreachable ?? (own.every(({ status }) => status === 'untested') ? assisted : undefined);
  if (reason === undefined || actor !== 'server') return [];
  return [{ requirement: id, level, clause: clauseOf(requirement), statement, reason }];
}

export function countStatuses(checks: readonly CheckResult[]): Record<Status, number> {
  const entries = STATUSES.map((status) => [status, checks.filter((check) => check.status === status).length]);
  return Object.fromEntries(entries) as Record<Status, number>;
}

export function resultsOf({
  suites,
  preparation,
  leftovers,
  outcomes,
  filteredOut,
  started,
  ...flags
}: RunRecord): Results {
  const checks = outcomes.map(({ result }) => result);
  const summaries = suites.flatMap(({ id, title, profiles }): SuiteSummary[] => {
    const { target, findings } = preparation.sessions[id] ?? {};
    const profile = findings?.profile ?? target?.profile ?? profiles[0];
    const statistics = statisticsOf(outcomes.filter(({ result }) => result.suite === id));
    return target ? [{ id, title, target: target.url, profile, notes: findings?.notes ?? [], ...statistics }] : [];
  });
  return {
    format: 1,
    verdict: verdictOf(checks, filteredOut),
    plumbline: packageVersion,
    runId: preparation.runId,
    startedAt: new Date(started).toISOString(),
    durationMs: Date.now() - started,
    ...flags,
    suites: summaries,
    counts: countStatuses(checks),
    checks,
    filteredOut: filteredOut.map(({ id, level }) => ({ id, level })),
    notCovered: suites.flatMap((suite) => suite.requirements).flatMap((each) => uncovered(each, checks)),
    leftovers: [...leftovers, ...outcomes.flatMap((outcome) => outcome.leftovers)],
  };
}
