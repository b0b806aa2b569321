/** Closes each route in turn. No check that meets the closure may pass. */
import pLimit from 'p-limit';
import { InputError } from '../../formats/errors.js';
import type { Session } from '../../suites/harness/session.js';
import type { Check } from '../../suites/harness/suite.js';
import type { Gateway, Sent } from '../../suites/harness/transport/sent.js';
import { routeOf, type Route } from '../../suites/harness/twins.js';
import { plainResponse, routeKey, type Sighting, type Survey } from './survey.js';
import { describe, runTrial } from './trial.js';

const TRIALS_AT_ONCE = 3;
/** Nothing that a closed route holds back will come later. */
const DEADLINE_MS = 200;
const FORBIDDEN = plainResponse(403, 'This route is closed.');

type Covers = (request: Sent, declared: Route | undefined) => boolean;

async function tryClosed(traffic: Survey, key: string, covers: Covers, checks: Check[]): Promise<string[]> {
  const { suite, profile, sightings } = traffic;
  const met = new Map<string, number>();
  /** The worst case: each request gets the refusal that the check hoped for at that point. */
  const refusalFor = (sender: string, count: number): Sighting['refusal'] => {
    const own = sightings.get(sender)?.filter(({ request, declared }) => covers(request, declared));
    return own?.[count]?.refusal ?? own?.find(({ refusal }) => refusal)?.refusal;
  };
  const gateway =
    (duringProbe: boolean) =>
    (session: Session): Gateway =>
    async (sender, request, forward) => {
      const { findings } = session;
      const isClosed = findings
        ? covers(request, routeOf(suite.routes, request, findings.facts))
        : duringProbe && routeKey(request) === key;
      if (!isClosed) return forward();
      const count = met.get(sender) ?? 0;
      met.set(sender, count + 1);
      return refusalFor(sender, count) ?? FORBIDDEN;
    };
  const trial = { suite, checks, mock: { profile }, target: { timeouts: { deadlineMs: DEADLINE_MS } } };
  // If the probe will not start a run with the route closed, the route closes just after it.
  const outcomes = await runTrial({ ...trial, gateway: gateway(true) }).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    return runTrial({ ...trial, gateway: gateway(false) });
  });
  return outcomes
    .filter(({ result: { id, status } }) => status === 'error' || (status === 'pass' && met.has(id)))
    .map(({ result }) => `with ${key} closed (${profile}), ${describe(result)}`);
}

/** `tried` holds the checks that have met each closed route so far, and is added to. Returns the complaints. */
export async function tryClosedRoutes(traffic: Survey, tried: Map<string, Set<Check>>): Promise<string[]> {
  const accepted = [...traffic.sightings.values()].flat().filter(({ refusal }) => !refusal);
  const open = new Map(accepted.map(({ request, declared }) => [routeKey(request), declared]));
  const complaints = await pLimit(TRIALS_AT_ONCE).map([...open], ([key, route]) => {
    // A spoilt request may look like a route of its own. It is closed with the route that the suite counts it under.
    const sole = route !== undefined && [...open.values()].filter((each) => each === route).length === 1;
    const covers: Covers = (request, declared) =>
      routeKey(request) === key || (sole && declared === route && !open.has(routeKey(request)));
    const done = tried.get(key) ?? new Set();
    const checks = traffic.passed.filter(
      (check) =>
        !done.has(check) && traffic.sightings.get(check.id)?.some(({ request, declared }) => covers(request, declared)),
    );
    if (checks.length === 0) return [];
    tried.set(key, new Set([...done, ...checks]));
    return tryClosed(traffic, key, covers, checks);
  });
  return complaints.flat();
}
