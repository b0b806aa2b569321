import { createHash } from 'node:crypto';
import { hookFor, type Hook } from './hook.js';
import type { Leftover } from './leftover.js';
import type { Target } from './target.js';
import { Breaker, type TroubleLog } from './transport/breaker.js';
import { Connections } from './transport/connections.js';
import { Pacer } from './transport/pacer.js';
import { Redactor } from './transport/redactor.js';
import type { Gateway } from './transport/sent.js';
import { Patience, type Lateness } from './waiting.js';

/** What a suite's first probe learned. It travels to the workers as JSON. */
export interface Findings<Facts = unknown> {
  facts: Facts;
  /** The profile in force, when the probe chose or confirmed one. */
  profile?: string;
  /** Things that the user should know, shown once. */
  notes?: string[];
  /** Set when a rate limit kept answers from the probe, so that its facts may be wrong, or missing altogether. */
  rateLimit?: { message: string; hasFacts: boolean };
}

export interface SessionSettings {
  runId: string;
  /** Decides the names of test data; the run's id when absent. */
  seed?: string;
  target: Target;
  readOnly: boolean;
  findings?: Findings;
  clockSkewMs?: number;
  /** Stands in for the target's hook command. */
  hook?: Hook;
  /** A private folder through which the processes of a run keep to one rate. */
  sharedFolder?: string;
  /** Where to write down what is created, and under which suite. */
  record?: { folder: string; suite: string };
  /** The ids of the effects that the run has announced. Any may happen when absent. */
  announced?: string[];
  /** Whether the user has stopped the clean-up too. A hook or a write that is under way may finish. */
  isHalted?: () => boolean;
}

interface Closable {
  close(): Promise<Leftover[]>;
}

/** What one process keeps about one target for a whole run. */
export class Session {
  readonly runId: string;
  readonly target: Target;
  readonly readOnly: boolean;
  readonly hook: Hook | undefined;
  readonly connections: Connections;
  readonly redactor: Redactor;
  readonly patience: Patience;
  readonly breaker: Breaker;
  readonly pacer: Pacer;
  readonly sharedFolder: string | undefined;
  readonly record: SessionSettings['record'];
  readonly announced: SessionSettings['announced'];
  readonly isHalted: () => boolean;
  gateway: Gateway | undefined;
  findings: Findings | undefined;
  /** The target's clock minus ours. */
  clockSkewMs: number;
  private readonly seed: string;
  private readonly draws = new Map<string, number>();
  private readonly dependents: Closable[] = [];

  constructor(
    {
      runId,
      seed = runId,
      target,
      readOnly,
      findings,
      clockSkewMs = 0,
      hook,
      sharedFolder,
      record,
      announced,
      isHalted = () => false,
    }: SessionSettings,
    lateness?: Lateness,
    troubles?: TroubleLog,
  ) {
    this.breaker = new Breaker(troubles);
    this.pacer = new Pacer(target, sharedFolder);
    this.patience = new Patience(lateness);
    this.sharedFolder = sharedFolder;
    this.isHalted = isHalted;
    this.record = record;
    this.announced = announced;
    this.runId = runId;
    this.seed = seed;
    this.target = target;
    this.readOnly = readOnly;
    this.findings = findings;
    this.clockSkewMs = clockSkewMs;
    this.hook = hook ?? hookFor(target);
    this.connections = new Connections(target.proxy);
    this.redactor = new Redactor(target);
  }

  /** The next 64 hex digits for a check. They depend on the seed and on how often it has asked, not on other checks. */
  draw(name: string): string {
    const count = this.draws.get(name) ?? 0;
    this.draws.set(name, count + 1);
    return createHash('sha256').update(`${this.seed}\n${name}\n${count}`).digest('hex');
  }

  closeWith(dependent: Closable): void {
    this.dependents.push(dependent);
  }

  /** Returns what could not be removed. */
  async close(): Promise<Leftover[]> {
    const leftovers = await Promise.all(this.dependents.splice(0).map((dependent) => dependent.close()));
    await this.connections.close();
    return leftovers.flat();
  }
}
