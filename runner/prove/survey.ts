/** Watches a run against the clean mock, to learn which routes each check uses and what it is answered. */
import type { Check, Suite } from '../../suites/harness/suite.js';
import type { Exchange } from '../../suites/harness/transport/exchange.js';
import { Reply, type WireResponse } from '../../suites/harness/transport/reply.js';
import type { Sent } from '../../suites/harness/transport/sent.js';
import { isAccepted, routeOf, type Route } from '../../suites/harness/twins.js';
import { runTrial } from './trial.js';

export interface Sighting {
  request: Sent;
  /** The route that the suite counts it under. */
  declared: Route | undefined;
  /** The answer, if it was a refusal. */
  refusal: WireResponse | undefined;
}

export interface Survey {
  suite: Suite;
  profile: string;
  passed: Check[];
  /** By the id of the check that sent them, without the clean-up. */
  sightings: Map<string, Sighting[]>;
}

/** A method, a path and an operation. A segment with a digit or an escape in it is taken for an identifier. */
export function routeKey({ method, path, operation }: Sent): string {
  const masked = path.replace(/[^/]+/g, (segment) => (/[\d%]/.test(segment) ? '*' : segment));
  return `${method} ${masked || '/'} ${operation}`.trim();
}

/** What a gateway answers by itself. */
export function plainResponse(status: number, text: string): WireResponse {
  const rawHeaders: WireResponse['rawHeaders'] = [['content-type', 'text/plain']];
  return { status, rawHeaders, headers: Object.fromEntries(rawHeaders), body: Buffer.from(text) };
}

function replyOf({ method, url }: Sent, response: WireResponse): Reply {
  const exchange: Exchange = {
    startedAt: '',
    durationMs: 0,
    request: { method, url: url.href, headers: [] },
    curl: '',
  };
  return new Reply(url, response, exchange);
}

export async function survey(suite: Suite, checks: readonly Check[], profile: string): Promise<Survey> {
  const sightings = new Map<string, Sighting[]>(checks.map(({ id }) => [id, []]));
  const outcomes = await runTrial({
    suite,
    checks,
    mock: { profile },
    gateway: (session) => async (sender, request, forward) => {
      const response = await forward();
      const own = sightings.get(sender);
      if (!own) return response;
      const declared = routeOf(suite.routes, request, session.findings?.facts);
      own.push({ request, declared, refusal: isAccepted(replyOf(request, response), declared) ? undefined : response });
      return response;
    },
  });
  const passed = checks.filter(({ id }) => outcomes.some(({ result }) => result.id === id && result.status === 'pass'));
  return { suite, profile, passed, sightings };
}
