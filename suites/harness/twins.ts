/**
 * A refusal shows that the target checks something only if the same route also accepts a good request, its twin.
 * Otherwise a gateway that refuses everything would pass every negative check.
 */
import { Blocked, violationOf, type Violation } from './signals.js';
import type { Exchange } from './transport/exchange.js';
import type { Reply } from './transport/reply.js';
import type { Sent } from './transport/sent.js';

/** One way into the target, which a gateway could close by itself. */
export interface Route<Fixtures = unknown, Facts = unknown> {
  /** For messages, such as `POST list/`. */
  name: string;
  matches(request: Sent, facts: Facts): boolean;
  /**
   * Sends a good request on this route. The harness looks at the answer itself. Return `'accepted'` only where
   * acceptance has no answer to show for it, as with a long poll that is held open.
   */
  twin(fixtures: Fixtures, refused: Sent, refusedWith: number | undefined): unknown;
  /** Whether an answer shows that the route is open. The default is 2xx or 304; LoST, say, also refuses with 200. */
  accepts?(reply: Reply): boolean;
}

/** A request and its answer. A dropped connection or a failed handshake has no reply, and counts as a refusal. */
export interface Attempt {
  request: Sent;
  exchange: Exchange;
  reply?: Reply;
}

/** A route by its method and its path below the service root. A string stands for that path and all below it. */
export function route<Fixtures>(method: string, path: string | RegExp, twin: Route<Fixtures>['twin']): Route<Fixtures> {
  const covers = (sent: string): boolean =>
    typeof path === 'string' ? `${sent}/`.startsWith(path.replace(/\/?$/, '/')) : path.test(sent);
  return {
    name: `${method} ${typeof path === 'string' ? path : path.source}`,
    matches: (request) => request.method === method && covers(request.path),
    twin,
  };
}

const METHODS = ['GET', 'POST', 'PUT', 'DELETE'];

/** The route of a request. One with a method that its path does not offer belongs to a route at that path. */
export function routeOf<Fixtures>(
  routes: readonly Route<Fixtures>[],
  request: Sent,
  facts: unknown,
): Route<Fixtures> | undefined {
  for (const method of [request.method, ...METHODS]) {
    const found = routes.find((each) => each.matches({ ...request, method }, facts));
    if (found) return found;
  }
  return undefined;
}

export function isAccepted(reply: Reply | undefined, at: Pick<Route, 'accepts'> | undefined): boolean {
  if (!reply) return false;
  return at?.accepts?.(reply) ?? (Math.floor(reply.status / 100) === 2 || reply.status === 304);
}

/** The exchanges of which a check has asserted that they are refusals. */
export const expectedRefusals = new WeakSet<Exchange>();

/** Holds one check's refusals against the routes of its suite. */
export class Twins<Fixtures> {
  private readonly routes: readonly Route<Fixtures>[];
  private readonly facts: unknown;
  private readonly fixtures: () => Fixtures;
  /** The latest refusal on each route. `undefined` stands for all that is on no route, such as an unknown path. */
  private readonly refused = new Map<Route<Fixtures> | undefined, Attempt>();
  private readonly open = new Set<Route<Fixtures> | undefined>();
  private readonly refusals = new WeakMap<Exchange, Attempt>();
  private latest: Exchange | undefined;

  constructor(routes: readonly Route<Fixtures>[], facts: unknown, fixtures: () => Fixtures) {
    this.routes = routes;
    this.facts = facts;
    this.fixtures = fixtures;
  }

  record(attempt: Attempt): void {
    const { request, reply, exchange } = attempt;
    const at = routeOf(this.routes, request, this.facts);
    this.latest = exchange;
    if (isAccepted(reply, at)) {
      this.open.add(undefined);
      // One that is only counted under this route, having another method, does not show it to be open.
      if (at?.matches(request, this.facts)) this.open.add(at);
    } else {
      this.refused.set(at, attempt);
      this.refusals.set(exchange, attempt);
    }
  }

  /** For a check that is about to pass. It is blocked unless each route that refused something also accepts. */
  async confirmAll(): Promise<void> {
    for (const [at, refusal] of [...this.refused]) await this.confirm(at, refusal);
  }

  /** For a check that is about to fail. A refusal of the wrong kind is no failure on a route that refuses everything. */
  async confirmBehind({ exchange = this.latest }: Violation): Promise<void> {
    const refusal = exchange && expectedRefusals.has(exchange) && this.refusals.get(exchange);
    if (refusal) await this.confirm(routeOf(this.routes, refusal.request, this.facts), refusal);
  }

  private async confirm(at: Route<Fixtures> | undefined, { request, reply }: Attempt): Promise<void> {
    const control = at ?? this.routes[0];
    if (!control || this.open.has(at)) return;
    const before = this.refused.get(control);
    let vouched = false;
    const problem = await violationOf(async () => {
      vouched = (await control.twin(this.fixtures(), request, reply?.status)) === 'accepted';
    });
    if (vouched || this.open.has(at)) return;
    const after = this.refused.get(control);
    const answer = after === before ? undefined : after;
    const status = answer?.reply && `${answer.reply.status} ${answer.reply.excerpt()}`.trim();
    const detail = status ?? answer?.exchange.error ?? problem?.message ?? 'none reached it';
    throw new Blocked(
      `the refusal shows nothing, because ${control.name} does not accept a good request either (${detail})`,
      answer ?? problem,
    );
  }
}
