import pLimit from 'p-limit';
import { InputError, messageOf } from '../../formats/errors.js';
import type { VariantInfo } from '../../mocks/host/views.js';
import type { CheckResult } from '../../suites/harness/outcome.js';
import type { Check, Suite } from '../../suites/harness/suite.js';
import { knownSuiteIds, loadSuites } from '../catalogue.js';
import { compilePattern } from '../selection.js';
import { serverBench, type Bench, type Experiment } from './bench.js';
import { blend } from './blend.js';
import { clientBench } from './clients.js';
import { EffectAudit } from './effects.js';
import { describe } from './trial.js';

export interface SuiteProof {
  suite: string;
  requirements: number;
  checks: number;
  faults: { id: string; requirement: string; caughtBy: string[] }[];
  dialects: string[];
  /** The routes that were closed in turn. A client suite has none. */
  closedRoutes: string[];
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
  /** Tries only the faults and dialects whose id or requirement matches. That proves nothing of the others. */
  only?: readonly string[];
  onProgress?: (done: number, total: number) => void;
}

type Step = () => Promise<void>;

const TRIALS_AT_ONCE = 4;
/** What `--only` calls the trials behind a gateway. */
const GATEWAYS = 'gateways';
/** What it calls the comparison of declared effects with real ones. */
const EFFECTS = 'effects';

/** Collects the evidence on one suite. */
class Prover {
  readonly proof: SuiteProof;
  private readonly suite: Suite;
  private readonly checks: readonly Check[];
  private readonly bench: Bench;
  private readonly passed = new Set<string>();
  private readonly effects = new EffectAudit();

  constructor(suite: Suite, checks: readonly Check[], bench: Bench) {
    this.suite = suite;
    this.checks = checks;
    this.bench = bench;
    const counts = { requirements: suite.requirements.length, checks: checks.length };
    this.proof = { suite: suite.id, ...counts, faults: [], dialects: [], closedRoutes: [], problems: [] };
  }

  steps(eachDialect: boolean): Step[] {
    const { profiles, variants, reference, hollows } = this.bench;
    return [
      () => this.behindGateways(),
      ...profiles.map((profile) => () => this.lawful(profile)),
      ...(reference === 'mock' ? profiles : []).map((profile) => () => this.readOnly(profile)),
      ...this.variantSteps(variants, eachDialect),
      ...Object.entries(hollows).map(([name, attempt]) => async () => {
        for (const complaint of await attempt(this.checks)) this.complain(`the ${name} ${complaint}`);
      }),
    ];
  }

  variantSteps(variants: readonly VariantInfo[], eachDialect: boolean): Step[] {
    const dialects = variants.filter(
      ({ kind, suites }) => kind === 'dialect' && (suites?.includes(this.suite.id) ?? true),
    );
    const faults = variants.filter(({ requirement }) => requirement?.startsWith(`${this.suite.id}:`));
    this.proof.dialects = dialects.filter((dialect) => this.profilesOf(dialect).length > 0).map(({ id }) => id);
    return [
      ...this.bench.profiles.flatMap((profile) => {
        const own = dialects.filter((each) => this.profilesOf(each)[0] === profile);
        const groups = eachDialect ? own.map(({ id }) => [id]) : blend(own);
        return groups.map((ids) => () => this.lawful(profile, ids));
      }),
      ...faults.map((fault) => () => this.faulty(fault)),
    ];
  }

  async behindGateways(): Promise<void> {
    const { closedRoutes = [], complaints = [] } = (await this.bench.gateways?.(this.checks)) ?? {};
    this.proof.closedRoutes = closedRoutes;
    this.proof.problems.push(...complaints);
  }

  /** With no fault or dialect, a check that has an effect only on some targets seems to declare too much. */
  async declaredEffects(): Promise<void> {
    for (const profile of this.bench.profiles) await this.lawful(profile);
    this.proof.problems.push(...this.effects.complaintsAbout(this.checks));
  }

  conclude(): SuiteProof {
    const catchers = new Set(this.proof.faults.flatMap(({ caughtBy }) => caughtBy));
    for (const { id } of this.checks) {
      if (!catchers.has(id)) this.complain(`the check ${id} catches no fault`);
      if (!this.passed.has(id)) this.complain(`the check ${id} passes on no lawful ${this.bench.reference}`);
    }
    if (this.bench.reference === 'mock') this.proof.problems.push(...this.effects.complaintsAbout(this.checks));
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
    const name =
      dialects.length > 0 ? `the dialect ${dialects.join(' + ')}` : `the clean ${this.bench.reference} (${profile})`;
    for (const result of await this.results(name, { profile, dialects })) {
      if (result.status === 'pass') this.passed.add(result.id);
      else if (result.status !== 'not-applicable') this.complain(`on ${name}, ${describe(result)}`);
    }
  }

  private async readOnly(profile: string): Promise<void> {
    const name = `the clean mock (${profile}), read-only`;
    for (const result of await this.results(name, { profile, readOnly: true })) {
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
    const trial = { checks, profile, faults: [id] };
    const objects = ({ status }: CheckResult): boolean => status === 'fail' || status === 'warn';
    let results = await this.results(`the fault ${id}`, trial);
    // On a busy machine, a set-up can miss the short deadline that faults are tried with.
    if (!results.some(objects)) results = await this.results(`the fault ${id}`, { ...trial, patient: true });
    const caughtBy = results.filter(objects).map((result) => result.id);
    this.proof.faults.push({ id, requirement, caughtBy });
    if (caughtBy.length === 0) this.complain(`the fault ${id} is not caught: ${results.map(describe).join('; ')}`);
    for (const result of results)
      if (result.status === 'error') this.complain(`on the fault ${id}, ${describe(result)}`);
  }

  private async results(name: string, trial: Partial<Experiment>): Promise<CheckResult[]> {
    try {
      const outcomes = await this.bench.trial({ checks: this.checks, ...trial });
      this.effects.add(outcomes);
      const leftover = outcomes.flatMap(({ leftovers }) => leftovers).find(({ unavoidable }) => !unavoidable);
      if (leftover && !trial.faults) this.complain(`on ${name}, ${leftover.what} was left (${leftover.reason})`);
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
    return this.bench.profiles.filter((profile) => variant.profiles?.includes(profile) ?? true);
  }
}

function matching(variants: readonly VariantInfo[], patterns: readonly string[]): VariantInfo[] {
  const expressions = patterns.map(compilePattern);
  return variants.filter(({ id, requirement = '' }) =>
    expressions.some((each) => each.test(id) || each.test(requirement)),
  );
}

/** Shows that every check can fail, and that none objects to a lawful mock. */
export async function prove({ suites: ids, eachDialect = false, only, onProgress }: ProveOptions = {}): Promise<Proof> {
  const provers: Prover[] = [];
  const steps: Step[] = [];
  for (const suite of await loadSuites(ids)) {
    const bench = await (suite.counterpart ? clientBench(suite) : serverBench(suite));
    const { variants } = bench;
    const prover = new Prover(suite, await suite.checks(), bench);
    for (const [index, { kind, id, requirement }] of variants.entries()) {
      if (variants.findIndex((each) => each.id === id) !== index) prover.complain(`the id ${id} is used twice`);
      if (kind === 'fault' && !knownSuiteIds().includes(requirement?.split(':')[0] ?? '')) {
        prover.complain(`the fault ${id} names no suite`);
      }
    }
    provers.push(prover);
    steps.push(...(only ? prover.variantSteps(matching(variants, only), true) : prover.steps(eachDialect)));
    if (only?.includes(EFFECTS) && !suite.counterpart) steps.push(() => prover.declaredEffects());
    if (only?.includes(GATEWAYS)) steps.push(() => prover.behindGateways());
  }
  if (steps.length === 0) throw new InputError('--only selects no fault or dialect. See "plumbline list faults".');
  let done = 0;
  await pLimit(TRIALS_AT_ONCE).map(steps, (step) => step().then(() => onProgress?.(++done, steps.length)));
  const suites = provers.map((prover) => (only ? prover.proof : prover.conclude()));
  return { format: 1, ok: suites.every(({ problems }) => problems.length === 0), suites };
}
