/** Two rules that need no imagined fault: a closed route passes nothing, and a rate limit fails nothing. */
import { messageOf } from '../../formats/errors.js';
import type { Check, Suite } from '../../suites/harness/suite.js';
import { tryClosedRoutes } from './closed-routes.js';
import { tryRateLimits } from './rate-limits.js';
import { survey } from './survey.js';

export interface GatewayProof {
  closedRoutes: string[];
  complaints: string[];
}

/** Each profile adds only the checks and routes that no earlier profile had. */
export async function tryGateways(suite: Suite, checks: readonly Check[]): Promise<GatewayProof> {
  const complaints: string[] = [];
  const closed = new Map<string, Set<Check>>();
  const limited = new Set<Check>();
  for (const profile of suite.profiles) {
    try {
      const traffic = await survey(suite, checks, profile);
      const fresh = traffic.passed.filter((check) => !limited.has(check));
      for (const check of fresh) limited.add(check);
      complaints.push(...(await tryClosedRoutes(traffic, closed)), ...(await tryRateLimits(traffic, fresh)));
    } catch (error) {
      complaints.push(`behind a gateway (${profile}), the run did not start: ${messageOf(error)}`);
    }
  }
  if (closed.size === 0) complaints.push('no route was found to close');
  return { closedRoutes: [...closed.keys()].sort(), complaints };
}
