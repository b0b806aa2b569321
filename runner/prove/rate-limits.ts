/** Puts the mock behind a rate limit that gives no `Retry-After`. */
import { createHash } from 'node:crypto';
import type { Check } from '../../suites/harness/suite.js';
import { plainResponse, type Survey } from './survey.js';
import { describe, runTrial } from './trial.js';

const REFUSED_ONE_IN = 4;
const GIVE_UP_MS = 20;

const tooFast = ({ suite }: Survey): ReturnType<typeof plainResponse> =>
  plainResponse(suite.protocol === 'sip' ? 503 : 429, 'Slow down.');

/** Every few requests are refused once, from the probe on. All checks must still pass, and clean up. */
async function tryPassing(traffic: Survey, checks: readonly Check[]): Promise<string[]> {
  const counts = new Map<string, number>();
  const outcomes = await runTrial({
    suite: traffic.suite,
    checks,
    mock: { profile: traffic.profile },
    gateway: () => async (sender, _request, forward) => {
      const count = counts.get(sender) ?? 0;
      counts.set(sender, count + 1);
      return count % REFUSED_ONE_IN === 0 ? tooFast(traffic) : forward();
    },
  });
  const left = outcomes.flatMap(({ leftovers }) => leftovers).filter(({ unavoidable }) => !unavoidable);
  return [
    ...outcomes.filter(({ result }) => result.status !== 'pass').map(({ result }) => describe(result)),
    ...left.map(({ what, reason }) => `${what} was left (${reason})`),
  ].map((complaint) => `behind a rate limit that clears (${traffic.profile}), ${complaint}`);
}

/** Each check meets a limit that never clears, at a request that follows from its id. It must not fail. */
async function tryLasting(traffic: Survey, checks: readonly Check[]): Promise<string[]> {
  const allowance = new Map(
    checks.map(({ id }) => {
      const draw = createHash('sha256').update(id).digest().readUInt32BE();
      return [id, draw % (traffic.sightings.get(id)?.length || 1)];
    }),
  );
  const met = new Set<string>();
  const outcomes = await runTrial({
    suite: traffic.suite,
    checks,
    mock: { profile: traffic.profile },
    target: { timeouts: { rateLimitMs: GIVE_UP_MS } },
    gateway: () => async (sender, _request, forward) => {
      const left = allowance.get(sender) ?? Infinity;
      allowance.set(sender, left - 1);
      if (left > 0) return forward();
      met.add(sender);
      return tooFast(traffic);
    },
  });
  // A check may end, and pass, while a poll that it no longer needs is waiting to be sent again.
  return outcomes
    .filter(({ result }) => met.has(result.id) && !['blocked', 'pass'].includes(result.status))
    .map(({ result }) => `behind a rate limit that does not clear (${traffic.profile}), ${describe(result)}`);
}

/** Returns the complaints. */
export async function tryRateLimits(traffic: Survey, checks: readonly Check[]): Promise<string[]> {
  if (checks.length === 0) return [];
  return (await Promise.all([tryPassing(traffic, checks), tryLasting(traffic, checks)])).flat();
}
