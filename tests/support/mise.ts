import { onTestFinished } from 'vitest';
import type { RunningMock } from '../../mocks/host/server.js';
import { readConfig } from '../../runner/config/file.js';
import { resolveTarget } from '../../runner/config/target.js';
import { executeAll } from '../../runner/prove/trial.js';
import { probe } from '../../suites/harness/probe.js';
import { Session } from '../../suites/harness/session.js';
import type { Suite } from '../../suites/harness/suite.js';

/** Runs some checks with no more than the command line's flags give, and any further settings. */
export async function runMise(suite: Suite, mock: RunningMock, names: RegExp, more = {}) {
  const { url, tls, headers, entityId } = readConfig(mock.configFile).targets[suite.id]!;
  const target = resolveTarget(suite, { url, tls, headers, entityId, ...more });
  const session = new Session({ runId: 'abc123', target, readOnly: false });
  onTestFinished(() => session.close());
  await probe(suite, session);
  const checks = (await suite.checks()).filter(({ id }) => names.test(id));
  const outcomes = await executeAll(checks, session);
  const results = Object.fromEntries(outcomes.map(({ result }) => [result.id.split('/')[1], result]));
  return { outcomes, results, findings: session.findings };
}
