/** Plays a client suite's scenarios. What comes of them stands in for the findings of a probe. */
import { messageOf } from '../../formats/errors.js';
import { printable } from '../../formats/text.js';
import { describeEnding } from '../../suites/harness/clients/run.js';
import type { Scenario, Transcript, Transcripts } from '../../suites/harness/clients/scenario.js';
import { Context } from '../../suites/harness/context.js';
import { privateFolder } from '../../suites/harness/guardian/index.js';
import { Session, type Findings } from '../../suites/harness/session.js';
import { appliesIn, scenariosOf, type Suite } from '../../suites/harness/suite.js';
import { readConfig } from '../config/file.js';
import { resolveTarget } from '../config/target.js';
import { directHook, startMock } from '../mock.js';
import type { Casting } from '../subject.js';
import { LiveStage, type Production } from './stage.js';

async function play(production: Production, scenarios: Scenario[], index: number, judge: Session): Promise<Transcript> {
  const { suite, mock, signal } = production;
  const scenario = scenarios[index] as Scenario;
  if (index > 0) await mock.instance.reset();
  const target = resolveTarget(suite, readConfig(mock.configFile).targets[suite.counterpart ?? '']);
  const session = new Session({ runId: judge.runId, target, readOnly: false, hook: directHook(mock.instance) });
  const context = new Context(session, `${suite.id}/${scenario.name}`, signal);
  const stage = new LiveStage(production, scenario, { index: index + 1, total: scenarios.length }, context);
  let outcome: Pick<Transcript, 'facts' | 'mishap'>;
  try {
    outcome = { facts: await scenario.script(stage) };
    await stage.finished();
  } catch (error) {
    outcome = { facts: undefined, mishap: messageOf(error) };
  }
  try {
    return { ...(await stage.close()), ...outcome };
  } finally {
    await context.close();
    await session.close();
  }
}

/** Plays the scenarios that the checks need, one after another, each against a mock that has been reset. */
export async function rehearse(
  suite: Suite,
  { performer, checks }: Casting,
  session: Session,
  signal?: AbortSignal,
): Promise<Findings<Transcripts>> {
  const { profile = suite.profiles[0], timeouts } = session.target;
  const scenarios = scenariosOf(checks.filter((check) => appliesIn(check, profile))).filter(
    ({ profiles }) => profiles?.includes(profile) ?? true,
  );
  const { path: folder, remove: removeFolder } = privateFolder('client');
  const mock = await startMock(suite.mock, { profile, temporaryIn: folder }).catch((error: unknown) => {
    removeFolder();
    throw error;
  });
  const production = { suite, mock, performer, deadlineMs: timeouts.deadlineMs, folder, signal };
  const facts: Transcripts = {};
  const notes: string[] = [];
  try {
    for (const [index, { name }] of scenarios.entries()) {
      if (signal?.aborted) break;
      const { ending } = (facts[name] = await play(production, scenarios, index, session));
      if (ending.how === 'stopped') notes.push(printable(`In the scenario ${name}, ${describeEnding(ending)}.`));
    }
    return { facts, profile, notes };
  } finally {
    await mock.close();
    removeFolder();
  }
}
