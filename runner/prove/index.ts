import pLimit from 'p-limit';
import { messageOf } from '../../formats/errors.js';
import type { VariantInfo } from '../../mocks/host/definition.js';
import type { CheckResult } from '../../suites/harness/outcome.js';
import type { Check, Suite } from '../../suites/harness/suite.js';
import { loadMock, loadSuites, suiteIds } from '../catalogue.js';
import { blend } from './blend.js';
import { HOLLOW_SERVERS, tryHollow } from './hollow.js';
import { runTrial, type Trial } from './trial.js';

export interface SuiteProof {
  suite: string;
  requirements: number;
  checks: number;
  faults: { id: string; requirement: string; caughtBy: string[] }[];
  dialects: string[];
  /** Each way in which the suite falls short. None means that it is proved. */
  problems: string[];
}

export interface Proof {
  format: 1;
  ok: boolean;
  suites: SuiteProof[];
}

export interface ProveOptions {
  suites?: readonly string[];
  /** Tries each dialect by itself instead of in blends, which takes several times as long. */
  eachDialect?: boolean;
  onProgress?: (done: number, total: number) => void;
}

type Step = () => Promise<void>;

/** The mock shows an effect at once, so a fault that hides one needs no long wait. */
const FAULT_DEADLINE_MS = 400;
const TRIALS_AT_ONCE = 4;

const describe = ({ id, status, message }: CheckResult): string => `${id} is ${status}${message && ` (${message})`}`;

/** Collects the evidence on one suite. */
class Prover {
  readonly proof: SuiteProof;
  private readonly suite: Suite;
  private readonly checks: readonly Check[];
  private readonly profiles: readonly string[];
  private readonly passed = new Set<string>();

  constructor(suite: Suite, checks: readonly Check[], profiles: readonly string[]) {
    this.suite = suite;
    this.checks = checks;
    this.profiles = profiles.filter((profile) => suite.profiles.includes(profile));
    const counts = { requirements: suite.requirements.length, checks: checks.length };
    this.proof = { suite: suite.id, ...counts, faults: [], dialects: [], problems: [] };
  }

  steps(variants: readonly VariantInfo[], eachDialect: boolean): Step[] {
    const dialects = variants.filter(({ kind }) => kind === 'dialect');
    const faults = variants.filter(({ requirement }) => requirement?.startsWith(`${this.suite.id}:`));
    this.proof.dialects = dialects.filter((dialect) => this.profilesOf(dialect).length > 0).map(({ id }) => id);
    return [
      ...this.profiles.flatMap((profile) => [() => this.lawful(profile), () => this.readOnly(profile)]),
      ...this.profiles.flatMap((profile) => {
        const own = dialects.filter((each) => this.profilesOf(each)[0] === profile);
        const groups = eachDialect ? own.map(({ id }) => [id]) : blend(own);
        return groups.map((ids) => () => this.lawful(profile, ids));
      }),
      ...faults.map((fault) => () => this.faulty(fault)),
      ...Object.keys(HOLLOW_SERVERS).map((name) => async () => {
        for (const complaint of await tryHollow(this.suite, this.checks, name))
          this.complain(`the ${name} server ${complaint}`);
      }),
    ];
  }

  conclude(): SuiteProof {
    const catchers = new Set(this.proof.faults.flatMap(({ caughtBy }) => caughtBy));
    for (const { id } of this.checks) {
      if (!catchers.has(id)) this.complain(`the check ${id} catches no fault`);
      if (!this.passed.has(id)) this.complain(`the check ${id} passes on no lawful mock`);
    }
    for (const { id, unreachable } of this.suite.requirements) {
      const checked = this.checksOf(id).length > 0;
      if (!checked && !unreachable) this.complain(`the requirement ${id} has neither a check nor a reason`);
      if (checked && unreachable) this.complain(`the requirement ${id} has a check, yet is called unreachable`);
      if (checked && !this.proof.faults.some(({ requirement }) => requirement === id)) {
        this.complain(`the requirement ${id} has no fault`);
      }
    }
    this.proof.faults.sort((a, b) => a.id.localeCompare(b.id));
    this.proof.problems.sort();
    return this.proof;
  }

  complain(problem: string): void {
    this.proof.problems.push(problem);
  }

  private async lawful(profile: string, dialects: string[] = []): Promise<void> {
    const name = dialects.length > 0 ? `the dialect ${dialects.join(' + ')}` : `the clean mock (${profile})`;
    for (const result of await this.results(name, { mock: { profile, dialects } })) {
      if (result.status === 'pass') this.passed.add(result.id);
      else if (result.status !== 'not-applicable') this.complain(`on ${name}, ${describe(result)}`);
    }
  }

  private async readOnly(profile: string): Promise<void> {
    const name = `the clean mock (${profile}), read-only`;
    for (const result of await this.results(name, { mock: { profile }, readOnly: true })) {
      if (!['pass', 'not-applicable', 'untested'].includes(result.status))
        this.complain(`on ${name}, ${describe(result)}`);
    }
  }

  private async faulty(fault: VariantInfo): Promise<void> {
    const { id, requirement = '' } = fault;
    const checks = this.checksOf(requirement);
    if (checks.length === 0) return this.complain(`the fault ${id} names ${requirement}, which no check verifies`);
    const within = this.suite.requirements.find((each) => each.id === requirement)?.profiles;
    const profile = this.profilesOf(fault).find((each) => within?.includes(each) ?? true);
    const target = { timeouts: { deadlineMs: FAULT_DEADLINE_MS } };
    const results = await this.results(`the fault ${id}`, { checks, mock: { profile, faults: [id] }, target });
    const caughtBy = results.filter(({ status }) => status === 'fail' || status === 'warn').map((result) => result.id);
    this.proof.faults.push({ id, requirement, caughtBy });
    if (caughtBy.length === 0) this.complain(`the fault ${id} is not caught: ${results.map(describe).join('; ')}`);
    for (const result of results)
      if (result.status === 'error') this.complain(`on the fault ${id}, ${describe(result)}`);
  }

  private async results(name: string, trial: Partial<Trial>): Promise<CheckResult[]> {
    try {
      const outcomes = await runTrial({ suite: this.suite, checks: this.checks, ...trial });
      const leftover = outcomes.flatMap(({ leftovers }) => leftovers).find(({ unavoidable }) => !unavoidable);
      if (leftover && !trial.mock?.faults) this.complain(`on ${name}, ${leftover.what} was left (${leftover.reason})`);
      return outcomes.map(({ result }) => result);
    } catch (error) {
      this.complain(`on ${name}, the run did not start: ${messageOf(error)}`);
      return [];
    }
  }

  private checksOf(requirement: string): Check[] {
    return this.checks.filter(({ requirements }) => requirements.some(({ id }) => id === requirement));
  }

  private profilesOf(variant: VariantInfo): string[] {
    return this.profiles.filter((profile) => variant.profiles?.includes(profile) ?? true);
  }
}

/** Shows that every check can fail, and that none objects to a lawful mock. */
export async function prove({ suites: ids, eachDialect = false, onProgress }: ProveOptions = {}): Promise<Proof> {
  const provers: Prover[] = [];
  const steps: Step[] = [];
  for (const suite of await loadSuites(ids)) {
    const mock = await loadMock(suite.mock);
    const variants = await mock.variants();
    const prover = new Prover(suite, await suite.checks(), mock.profiles);
    for (const [index, { kind, id, requirement }] of variants.entries()) {
      if (variants.findIndex((each) => each.id === id) !== index) prover.complain(`the id ${id} is used twice`);
      if (kind === 'fault' && !suiteIds.includes(requirement?.split(':')[0] ?? '')) {
        prover.complain(`the fault ${id} names no suite`);
      }
    }
    provers.push(prover);
    steps.push(...prover.steps(variants, eachDialect));
  }
  let done = 0;
  await pLimit(TRIALS_AT_ONCE).map(steps, (step) => step().then(() => onProgress?.(++done, steps.length)));
  const suites = provers.map((prover) => prover.conclude());
  return { format: 1, ok: suites.every(({ problems }) => problems.length === 0), suites };
}
