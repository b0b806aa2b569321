/** Servers that implement nothing. No suite may find one conformant, or crash on it. */
import { InputError, messageOf } from '../../formats/errors.js';
import type { Handler } from '../../mocks/host/handler.js';
import type { Outcome } from '../../suites/harness/outcome.js';
import { probe } from '../../suites/harness/probe.js';
import { Session } from '../../suites/harness/session.js';
import type { Check, Suite } from '../../suites/harness/suite.js';
import { verdictOf } from '../../suites/harness/verdict.js';
import { readConfig } from '../config/file.js';
import { resolveTarget } from '../config/target.js';
import { startMockFor } from '../mock.js';
import { newRunId } from '../prepare.js';
import { hollowNotifier } from './hollow-sip.js';
import { executeAll } from './trial.js';

const SHORT_MS = 50;
/** The hook does nothing here, so a probe that plants would wait out its whole deadline. */
const PROBE_DEADLINE_MS = 400;
const CHECKS_AT_ONCE = 64;

export const HOLLOW_SERVERS: Record<string, Handler> = {
  'always-200': () => new Response('OK'),
  'always-500': () => new Response('<html><body><h1>Internal Server Error</h1><br></body></html>', { status: 500 }),
  silent: () => new Promise(() => undefined),
};

export function complaintsAbout(outcomes: readonly Outcome[]): string[] {
  const results = outcomes.map(({ result }) => result);
  const errors = results.filter(({ status }) => status === 'error');
  const complaints = errors.map(({ id, message }) => `made ${id} end in error: ${message}`);
  return verdictOf(results) === 'conformant' ? ['was found conformant', ...complaints] : complaints;
}

/**
 * Tries a suite twice on a server that is hollow: from the start, and from just after a probe that went well. The
 * second way reaches every check, even where the probe would have stopped the run. Returns the complaints.
 */
export async function tryHollow(suite: Suite, checks: readonly Check[], name: string): Promise<string[]> {
  const complaints: string[] = [];
  for (const probedFirst of [false, true]) {
    const mock = await startMockFor(suite, { profile: suite.profiles[0] });
    const sip = suite.protocol === 'sip' ? await hollowNotifier(mock.instance, name) : undefined;
    let session: Session | undefined;
    try {
      const timeouts = { deadlineMs: PROBE_DEADLINE_MS };
      const target = resolveTarget(suite, readConfig(mock.configFile).targets[suite.id], { timeouts });
      const hook = (): Promise<{ outcome: 'done' }> => Promise.resolve({ outcome: 'done' });
      session = new Session({ runId: newRunId(), target, readOnly: false, hook });
      if (probedFirst) await probe(suite, session);
      mock.instance.fetch = async (request, connection = { cleartext: false }) =>
        (HOLLOW_SERVERS[name] as Handler)(request, connection);
      if (sip) target.url = sip.uri;
      target.timeouts.deadlineMs = SHORT_MS;
      if (name === 'silent') target.timeouts.requestMs = SHORT_MS;
      if (!probedFirst) await probe(suite, session);
      complaints.push(...complaintsAbout(await executeAll(checks, session, CHECKS_AT_ONCE)));
    } catch (error) {
      if (probedFirst || !(error instanceof InputError)) complaints.push(`broke the probe: ${messageOf(error)}`);
    } finally {
      await session?.close();
      sip?.close();
      await mock.close();
    }
  }
  return complaints;
}
