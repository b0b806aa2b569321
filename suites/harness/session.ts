import { commandHook, type Hook } from './hook.js';
import type { Target } from './target.js';
import { Connections } from './transport/connections.js';
import { Redactor } from './transport/redactor.js';
import { Patience, type Lateness } from './waiting.js';

/** What a suite's first probe learned. It travels to the workers as JSON. */
export interface Findings<Facts = unknown> {
  facts: Facts;
  /** The profile in force, when the probe chose or confirmed one. */
  profile?: string;
  /** Things that the user should know, shown once. */
  notes?: string[];
}

export interface SessionSettings {
  runId: string;
  target: Target;
  readOnly: boolean;
  findings?: Findings;
  clockSkewMs?: number;
  /** Stands in for the target's hook command. */
  hook?: Hook;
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
  findings: Findings | undefined;
  /** The target's clock minus ours. */
  clockSkewMs: number;

  constructor({ runId, target, readOnly, findings, clockSkewMs = 0, hook }: SessionSettings, lateness?: Lateness) {
    this.patience = new Patience(lateness);
    this.runId = runId;
    this.target = target;
    this.readOnly = readOnly;
    this.findings = findings;
    this.clockSkewMs = clockSkewMs;
    this.hook = hook ?? (target.hook && commandHook(target.hook, target.timeouts.hookMs));
    this.connections = new Connections(target.proxy);
    this.redactor = new Redactor(target);
  }

  close(): Promise<void> {
    return this.connections.close();
  }
}
