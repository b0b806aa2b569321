import type { Failure } from './failure.js';
import type { WireRequest } from './wire.js';

type Addressed = Pick<WireRequest, 'method' | 'url'>;
type Limited = Pick<WireRequest, 'method' | 'url' | 'timeoutMs' | 'maxBytes' | 'download'>;

const STALLS_TO_TRIP = 3;
/** More than a run has open at once, so that one short outage does not reach it. */
const VAIN_WAITS_TO_TRIP = 16;
const MARGIN = 3;
/** What is left of a limit once the target has run into it. */
export const SHARE_ONCE_TRIPPED = 1 / 20;

/** What a target has cost so far. */
export interface Troubles {
  /** For each route, the causes of its stalls since it last answered. */
  routes: Record<string, string[] | undefined>;
  /** The routes that have stalled since anything last answered. */
  streak: string[];
  /** The requests in a row that waited as `Retry-After` said, and were still turned away at the deadline. */
  vainWaits: number;
  /** The routes whose rate limit was waited for in vain. `*` is among them until any request gets through. */
  rateLimited: string[];
  /** For each list or queue that never ended, the message that said so. */
  endless: Record<string, string | undefined>;
}

/** The workers of a run share one. */
export interface TroubleLog {
  current: Troubles;
}

export const noTroubles = (): Troubles => ({ routes: {}, streak: [], vainWaits: 0, rateLimited: [], endless: {} });

/** A failure that used up a whole limit. A refused or dropped connection costs nothing, and may be the right answer. */
export const isStall = ({ kind }: Failure): boolean => kind === 'timeout' || kind === 'too-large';

/** A segment with a digit in it is taken for an identifier. */
function routeOf({ method, url }: Addressed): string {
  return `${method} ${url.origin}${url.pathname.replace(/[^/]+/g, (segment) => (/\d/.test(segment) ? '*' : segment))}`;
}

/**
 * Keeps a target that hangs or floods from costing the whole limit for each request. After a few stalls in a row on one
 * route, that route gets a small share of the limits until it answers; after stalls on a few routes with no answer in
 * between, they all do. Every request is still sent, and a target that stays within the limits never trips it.
 */
export class Breaker {
  private readonly log: TroubleLog;
  private slowestMs = 0;
  private largestBytes = 0;

  constructor(log: TroubleLog = { current: noTroubles() }) {
    this.log = log;
  }

  /** Lowers the request's limits if it has tripped, and then returns the first cause. */
  restrict(request: Limited): string | undefined {
    const { routes, streak } = this.log.current;
    const own = routes[routeOf(request)] ?? [];
    const causes = own.length >= STALLS_TO_TRIP ? own : streak.length >= STALLS_TO_TRIP ? routes[streak[0] ?? ''] : [];
    if (!causes?.[0]) return undefined;
    const cut = (limit: number, seen: number): number =>
      Math.min(limit, Math.ceil(Math.max(limit * SHARE_ONCE_TRIPPED, MARGIN * seen)));
    request.timeoutMs = cut(request.timeoutMs, this.slowestMs);
    request.maxBytes = cut(request.maxBytes, this.largestBytes);
    if (request.download) {
      request.download.timeoutMs = cut(request.download.timeoutMs, this.slowestMs);
      request.download.maxBytes = cut(request.download.maxBytes, this.largestBytes);
    }
    return causes[0];
  }

  answered(request: Limited, ms: number, bytes: number): void {
    if (!request.download) this.slowestMs = Math.max(this.slowestMs, ms);
    this.largestBytes = Math.max(this.largestBytes, bytes);
    const troubles = this.log.current;
    const route = routeOf(request);
    if (troubles.streak.length === 0 && !troubles.routes[route]) return;
    this.log.current = { ...troubles, streak: [], routes: { ...troubles.routes, [route]: undefined } };
  }

  /** For a request that had its whole limits. */
  stalled(request: Limited, { message }: Failure): void {
    const troubles = this.log.current;
    const route = routeOf(request);
    const causes = [...(troubles.routes[route] ?? []), `${request.method} ${request.url.pathname}: ${message}`];
    this.log.current = {
      ...troubles,
      routes: { ...troubles.routes, [route]: causes.slice(0, STALLS_TO_TRIP) },
      streak: [...new Set([...troubles.streak, route])],
    };
  }

  /** Whether `Retry-After` may still lead anywhere. */
  get isWorthWaiting(): boolean {
    return this.log.current.vainWaits < VAIN_WAITS_TO_TRIP;
  }

  waitedInVain(): void {
    const troubles = this.log.current;
    this.log.current = { ...troubles, vainWaits: troubles.vainWaits + 1 };
  }

  admitted(): void {
    const troubles = this.log.current;
    if (troubles.vainWaits > 0) this.log.current = { ...troubles, vainWaits: 0 };
  }

  /** Whether a wait for this route's rate limit has already led nowhere. */
  isRateLimited(request: Addressed): boolean {
    return this.log.current.rateLimited.some((route) => route === '*' || route === routeOf(request));
  }

  rateLimitPersisted(request: Addressed): void {
    const troubles = this.log.current;
    this.log.current = { ...troubles, rateLimited: [...new Set([...troubles.rateLimited, '*', routeOf(request)])] };
  }

  rateLimitLifted(request: Addressed): void {
    if (!this.isRateLimited(request)) return;
    const troubles = this.log.current;
    const rateLimited = troubles.rateLimited.filter((route) => route !== '*' && route !== routeOf(request));
    this.log.current = { ...troubles, rateLimited };
  }

  /** What was said when this list or queue was found to have no end, if it was. */
  endless(name: string): string | undefined {
    return this.log.current.endless[name];
  }

  markEndless(name: string, message: string): void {
    const troubles = this.log.current;
    this.log.current = { ...troubles, endless: { ...troubles.endless, [name]: message } };
  }
}
