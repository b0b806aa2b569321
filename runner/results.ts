import type { Leftover } from '../suites/harness/leftover.js';
import { STATUSES, type CheckResult, type Outcome, type Status } from '../suites/harness/outcome.js';
import { clauseOf, type Level, type Requirement } from '../suites/harness/requirement.js';
import { actorOf, type Suite } from '../suites/harness/suite.js';
import { verdictOf, type Verdict } from '../suites/harness/verdict.js';
import type { BaselineResult } from './baseline.js';
import { loadChecks } from './catalogue.js';
import type { Ledger, RunFacts } from './ledger.js';
import type { Product } from './product.js';
import { standInsOf, type StandIn } from './stand-ins.js';
import { statisticsOf, type Statistics } from './statistics.js';

export interface SuiteSummary extends Statistics {
  id: string;
  title: string;
  /** The user wrote it. Plumbline does not vouch for its checks. */
  own?: true;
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

/** A requirement on the server, with the worst status among its checks. */
export interface RequirementResult extends Pick<
  Requirement,
  'id' | 'suite' | 'document' | 'section' | 'level' | 'statement'
> {
  /** `not-covered` when no check of it was run. */
  status: Status | 'not-covered';
  checks: string[];
}

/** Only a whole run with the verdict `conformant` supports a claim of conformance. */
export interface Claim {
  conformant: boolean;
  /** Why not. */
  obstacles: string[];
}

/** The content of results.json. */
export interface Results extends RunFacts {
  format: 1;
  verdict: Verdict;
  subject: Product;
  claim: Claim;
  /** What was judged against our own schemas, in place of official ones. Absent from the files of earlier releases. */
  standIns?: StandIn[];
  /** No MUST was left unjudged, whatever failed. */
  complete: boolean;
  baseline?: BaselineResult;
  requirements: RequirementResult[];
  suites: SuiteSummary[];
  counts: Record<Status, number>;
  checks: CheckResult[];
  /** The checks of these suites that were not selected. */
  filteredOut: { id: string; level: Level }[];
  notCovered: Uncovered[];
  leftovers: Leftover[];
}

function uncovered(requirement: Requirement, checks: readonly CheckResult[]): Uncovered[] {
  const { id, level, statement, assisted, unreachable } = requirement;
  const own = checks.filter((check) => check.requirements.includes(id));
  const reason = unreachable ?? (own.every(({ status }) => status === 'untested') ? assisted : undefined);
  if (reason === undefined) return [];
  return [{ requirement: id, level, clause: clauseOf(requirement), statement, reason }];
}

export function countStatuses(checks: readonly CheckResult[]): Record<Status, number> {
  const entries = STATUSES.map((status) => [status, checks.filter((check) => check.status === status).length]);
  return Object.fromEntries(entries) as Record<Status, number>;
}

/** From the worst to the best. An option that is not offered says less than a check that passed. */
const SEVERITY: readonly Status[] = ['fail', 'error', 'blocked', 'warn', 'untested', 'pass', 'not-applicable'];

function requirementResult(requirement: Requirement, checks: readonly CheckResult[]): RequirementResult {
  const { id, suite, document, section, level, statement } = requirement;
  const own = checks.filter((check) => check.requirements.includes(id));
  const status = SEVERITY.find((each) => own.some((check) => check.status === each)) ?? 'not-covered';
  return { id, suite, document, section, level, statement, status, checks: own.map((check) => check.id) };
}

function claimOf(verdict: Verdict, ledger: Ledger, filtered: boolean): Claim {
  const obstacles = [
    verdict !== 'conformant' && `the verdict is ${verdict}`,
    filtered && 'the run was filtered',
    ledger.readOnly && 'the run was read-only',
    ledger.interrupted && 'the run was interrupted',
    ledger.shard?.elsewhere.length && 'this is one shard of a run',
    ledger.missingShards?.length && 'a shard is missing',
  ].filter((obstacle) => typeof obstacle === 'string');
  return { conformant: obstacles.length === 0, obstacles };
}

export async function resultsOf(
  ledger: Ledger,
  suites: readonly Suite[],
  outcomes: readonly Outcome[],
): Promise<Results> {
  const { format, suites: _ids, selected, targets, leftovers, ...run } = ledger;
  const checks = outcomes.map(({ result }) => result);
  const filteredOut = (await loadChecks(suites)).filter(({ id }) => !selected.includes(id));
  const isPart = !!(ledger.shard?.elsewhere.length || ledger.missingShards?.length);
  const complete =
    !isPart &&
    verdictOf(
      checks.filter(({ status }) => status !== 'fail'),
      filteredOut,
    ) === 'conformant';
  const verdict = checks.some(({ status }) => status === 'fail')
    ? 'not-conformant'
    : complete
      ? 'conformant'
      : 'incomplete';
  const requirements = suites.flatMap((suite) => suite.requirements.filter(({ actor }) => actor === actorOf(suite)));
  return {
    format,
    verdict,
    complete,
    claim: claimOf(verdict, ledger, filteredOut.length > 0),
    standIns: standInsOf(targets, checks),
    ...run,
    suites: targets.map(({ id, target, profile, notes }) => {
      const { title = id, ownPath } = suites.find((suite) => suite.id === id) ?? {};
      return {
        id,
        title,
        own: ownPath ? true : undefined,
        target,
        profile,
        notes,
        ...statisticsOf(outcomes.filter(({ result }) => result.suite === id)),
      };
    }),
    counts: countStatuses(checks),
    checks,
    requirements: requirements.map((each) => requirementResult(each, checks)),
    filteredOut: filteredOut.map(({ id, level }) => ({ id, level })),
    notCovered: requirements.flatMap((each) => uncovered(each, checks)),
    leftovers: [...leftovers, ...outcomes.flatMap((outcome) => outcome.leftovers)],
  };
}
