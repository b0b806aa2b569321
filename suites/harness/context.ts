import { setMaxListeners } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { clip } from '../../formats/text.js';
import { Cleanup } from './cleanup.js';
import { lastingReason, type Effect } from './effects.js';
import { openEndpoint, type Endpoint, type EndpointOptions } from './endpoint.js';
import type { HookAction } from './hook.js';
import type { Leftover } from './leftover.js';
import { Session } from './session.js';
import { Blocked, Interrupted, untested } from './signals.js';
import type { Identity, Target } from './target.js';
import type { Breaker } from './transport/breaker.js';
import { Client, READ_ONLY, type Channel } from './transport/client.js';
import { CLEAN_UP, Recorder, type ExchangeObserver } from './transport/recorder.js';
import { SipAgent } from './transport/sip/agent.js';
import { Throttle } from './transport/throttle.js';
import type { Attempt } from './twins.js';

export interface Measurement {
  name: string;
  ms: number;
}

const HALT_POLL_MS = 50;

/** Everything that one check, or one probe, uses to reach the target. Suites build their fixtures on it. */
export class Context {
  readonly target: Target;
  readonly readOnly: boolean;
  /** The client with the user's own credentials. */
  readonly http: Client;
  readonly breaker: Breaker;
  readonly throttle: Throttle;
  readonly cleanup: Cleanup<Context>;
  /** The effects that it has had, or has relied on the probe for. */
  readonly effects = new Set<Effect>();
  /** Whether it has sent a write or called the hook. */
  hasWritten = false;
  /** The traffic so far, without that of the clean-up. */
  readonly recorder: Recorder;
  /** Measurements and remarks that the report shows beside the check's status. */
  readonly notes: string[] = [];
  /** Times that the report sums up over the run. */
  readonly measurements: Measurement[] = [];
  /** Whether it has relied on real time passing, which a request that is held back can upset. */
  isTimed = false;
  /** Hears of each request and its answer. */
  onAttempt: ((attempt: Attempt) => void) | undefined;
  private readonly name: string;
  private readonly session: Session;
  private readonly channel: { -readonly [Key in keyof Channel]: Channel[Key] };
  private readonly observer: ExchangeObserver | undefined;
  private folder: string | undefined;

  constructor(session: Session, name: string, interruption?: AbortSignal, observer?: ExchangeObserver) {
    const { target, readOnly, connections, breaker, redactor } = session;
    this.breaker = breaker;
    this.name = name;
    this.observer = observer;
    this.session = session;
    this.target = target;
    this.readOnly = readOnly;
    this.cleanup = new Cleanup<Context>(this, session);
    this.recorder = new Recorder(redactor, `evidence/${name}`, observer);
    this.throttle = new Throttle(session.pacer, breaker, target.timeouts.rateLimitMs);
    this.channel = {
      target,
      readOnly,
      connections,
      breaker,
      redactor,
      interruption,
      recorder: this.recorder,
      throttle: this.throttle,
      deliver: (request, transmit) => session.gateway?.(name, request, transmit) ?? transmit(),
      writing: () => void (this.hasWritten = true),
      attempted: (attempt) => this.onAttempt?.(attempt),
    };
    this.http = new Client(this.channel, target);
  }

  get profile(): string | undefined {
    return this.session.findings?.profile ?? this.target.profile;
  }

  get hasHook(): boolean {
    return this.session.hook !== undefined && !this.readOnly;
  }

  /** A name that no other check, run or user has. It starts with `plb-` and the run's id, and has a fixed length. */
  unique(): string {
    return `plb-${this.session.runId}-${this.session.draw(this.name).slice(0, 10)}`;
  }

  /** Decimal digits that follow from the run's seed. */
  digits(count: number): string {
    return BigInt(`0x${this.session.draw(this.name)}`)
      .toString()
      .slice(-count);
  }

  /** The time on the target's clock. */
  now(): number {
    return Date.now() + this.session.clockSkewMs;
  }

  /** The target's clock minus ours. */
  get clockSkewMs(): number {
    return this.session.clockSkewMs;
  }

  setClockSkew(ms: number): void {
    this.session.clockSkewMs = ms;
  }

  /** The client of one of the configured `accounts`. Without it the check is untested. */
  account(name: string, description: string): Client {
    return this.http.as(this.target.accounts[name] ?? untested(`needs ${description}: set accounts.${name}`));
  }

  /** Polls until `attempt` holds. `effect` names what is awaited, the same in every check that awaits it. */
  eventually<T>(
    effect: string,
    attempt: () => T | Promise<T>,
    deadlineMs = this.target.timeouts.deadlineMs,
  ): Promise<T> {
    return this.session.patience.until(effect, deadlineMs, attempt, {
      signal: this.channel.interruption,
      isHeldBack: () => this.throttle.isHolding,
    });
  }

  /** Lets real time pass, for a requirement that is about time itself. To wait for an effect, use `eventually`. */
  async waitUntil(instant: number): Promise<void> {
    const signal = this.channel.interruption;
    this.isTimed = true;
    await pause(Math.max(0, instant - this.now()), undefined, { signal }).catch(() => signal?.throwIfAborted());
  }

  /** Ends the check as untested in a read-only run. The transport does so too; call this before adding a clean-up. */
  requireWrites(): void {
    if (this.readOnly) untested(READ_ONLY);
  }

  /** Whether this run allows an effect. A probe plants only what is allowed, which is only what a selected check declares. */
  mayCause(effect: Effect): boolean {
    return this.obstacleTo(effect) === undefined;
  }

  /** Call this before having an effect, or relying on one that the probe had. If it is not allowed the check is untested. */
  causes(effect: Effect): void {
    if (!this.mayCause(effect)) this.cannotCause(effect);
    this.effects.add(effect);
  }

  /** Ends the check as untested, with the setting that keeps `mayCause` from holding. */
  cannotCause(effect: Effect): never {
    return untested(this.obstacleTo(effect) ?? `it could not ${effect.does}`);
  }

  private obstacleTo(effect: Effect): string | undefined {
    const { announced, hook } = this.session;
    if (this.readOnly) return READ_ONLY;
    if (effect.needsHook && !hook) return `needs a hook to ${effect.does}: set --hook`;
    if (this.target.reversibleOnly && lastingReason(effect, this.target, this.profile))
      return `it would ${effect.does}, which cannot be undone and --reversible-only rules out`;
    if (announced?.includes(effect.id) === false)
      return `it would ${effect.does}, which this run did not announce: select more checks with --only`;
    return undefined;
  }

  /** Ends the check as untested unless the hook can be used. Call it before costly set-up. */
  requireHook(action: HookAction): void {
    this.requireWrites();
    if (!this.session.hook) untested(`needs a hook that offers "${action}": set --hook`);
  }

  async hook(action: HookAction, argument: string): Promise<void> {
    this.requireHook(action);
    if (this.session.isHalted()) throw new Interrupted();
    this.hasWritten = true;
    const result = await this.session.hook?.(action, argument);
    if (result?.outcome === 'not-offered') untested(`the hook (--hook) does not offer "${action}"`);
    if (result?.outcome !== 'failed') return;
    const reason = clip(this.session.redactor.hookOutput(result.reason).replace(/\s+/g, ' '), 500);
    throw new Blocked(`the hook's "${action}" failed: ${reason}`);
  }

  /** An HTTPS endpoint for the target to call. It closes after whatever the check creates later has been removed. */
  async endpoint(options?: EndpointOptions): Promise<Endpoint> {
    const endpoint = await openEndpoint(this.target, this.unique(), options);
    this.cleanup.add('our endpoint', () => endpoint.close());
    return endpoint;
  }

  /** A SIP user agent, which the caller must close. */
  sipAgent(identity: Identity): Promise<SipAgent> {
    return SipAgent.open(this.channel, identity);
  }

  /** Reads from another service that the user named, with a transport of its own. Nothing of it is evidence. */
  async visit<T>(root: URL, { headers, entityId, tls }: Identity, use: (context: Context) => Promise<T>): Promise<T> {
    const identity = { headers, entityId, tls: { ca: this.target.tls?.ca, ...tls } };
    const target = { ...this.target, ...identity, url: root.href, profile: undefined };
    const { runId, sharedFolder } = this.session;
    const session = new Session({ runId, sharedFolder, target, readOnly: true });
    const context = new Context(session, this.name, this.channel.interruption);
    try {
      return await use(context);
    } finally {
      await context.close();
      await session.close();
    }
  }

  /** A path in a private folder that is removed after the clean-up. */
  scratchFile(name: string): string {
    this.folder ??= mkdtempSync(join(this.session.sharedFolder ?? tmpdir(), 'plumbline-check-'));
    return join(this.folder, name);
  }

  /** Undoes what the check did, even after an interruption. */
  async close(): Promise<Leftover[]> {
    const { redactor } = this.session;
    const halt = new AbortController();
    const look = (): void => void (this.session.isHalted() && halt.abort(new Interrupted()));
    const looking = setInterval(look, HALT_POLL_MS).unref();
    look();
    setMaxListeners(0, halt.signal); // Each open request listens.
    this.channel.interruption = halt.signal;
    this.channel.deliver = (request, transmit) => this.session.gateway?.(CLEAN_UP, request, transmit) ?? transmit();
    this.channel.recorder = new Recorder(redactor, CLEAN_UP, this.observer);
    const leftovers = await redactor.guarding(() => this.cleanup.run());
    clearInterval(looking);
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
    return leftovers.map((each) => ({ ...each, what: redactor.text(each.what), reason: redactor.text(each.reason) }));
  }
}
