import pLimit from 'p-limit';
import type { ServerOptions } from '../../mocks/host/server.js';
import { execute } from '../../suites/harness/execute.js';
import type { CheckResult, Outcome } from '../../suites/harness/outcome.js';
import { probe } from '../../suites/harness/probe.js';
import { Session } from '../../suites/harness/session.js';
import type { Check, Suite } from '../../suites/harness/suite.js';
import type { Gateway } from '../../suites/harness/transport/sent.js';
import { readConfig, type TargetSettings } from '../config/file.js';
import { resolveTarget } from '../config/target.js';
import { directHook, startMockFor } from '../mock.js';
import { newRunId } from '../prepare.js';

export interface Trial {
  suite: Suite;
  checks: readonly Check[];
  mock?: ServerOptions;
  /** Overrides what the mock says about itself. */
  target?: TargetSettings;
  readOnly?: boolean;
  /** Stands between the suite and the mock. It is told what the probe found, once that is known. */
  gateway?: (session: Session) => Gateway;
}

const CHECKS_AT_ONCE = 8;

export function describe({ id, status, message }: CheckResult): string {
  return `${id} is ${status}${message && ` (${message})`}`;
}

/** Runs checks in this process: the ordinary ones side by side, then each of those that run alone. */
export async function executeAll(
  checks: readonly Check[],
  session: Session,
  atOnce = CHECKS_AT_ONCE,
): Promise<Outcome[]> {
  const ordinary = checks.filter((check) => !check.alone);
  const outcomes = await pLimit(atOnce).map(ordinary, (check) => execute(check, session));
  for (const check of checks.filter((each) => each.alone)) outcomes.push(await execute(check, session));
  return outcomes;
}

/** Starts a mock of its own, probes it, and runs checks against it over real sockets. */
export async function runTrial({
  suite,
  checks,
  mock: options,
  target: overrides,
  readOnly = false,
  gateway,
}: Trial): Promise<Outcome[]> {
  const mock = await startMockFor(suite, options);
  try {
    // The probe is left to detect a profile that the mock has. Any other must be named.
    const profile = mock.instance.context.profile === options?.profile ? undefined : options?.profile;
    const target = resolveTarget(suite, readConfig(mock.configFile).targets[suite.id], { profile, ...overrides });
    const announced = checks.flatMap(({ effects }) => effects.map(({ id }) => id));
    const session = new Session({ runId: newRunId(), target, readOnly, announced, hook: directHook(mock.instance) });
    session.gateway = gateway?.(session);
    try {
      await probe(suite, session);
      const outcomes = await executeAll(checks, session);
      outcomes.at(-1)?.leftovers.push(...(await session.close()));
      return outcomes;
    } finally {
      await session.close();
    }
  } finally {
    await mock.close();
  }
}
