/** Works out which client a run is to judge. */
import { InputError } from '../../formats/errors.js';
import type { VariantSelection } from '../../mocks/host/selection.js';
import type { Check, Suite } from '../../suites/harness/suite.js';
import type { TargetSettings } from '../config/file.js';
import { resolveTarget } from '../config/target.js';
import type { Subject } from '../subject.js';
import { commandPerformer, manualPerformer, referencePerformer, type Performer, type Prompt } from './performers.js';

/** A command as its words, a client that is started by hand, or each suite's reference client. */
export type ClientChoice = { command: readonly string[] } | { wait: Prompt } | { reference: VariantSelection };

export async function performerOf({ id }: Suite, choice: ClientChoice | undefined): Promise<Performer> {
  if (!choice) {
    throw new InputError(
      `${id} judges a client. Name its command after "--", as in "plumbline run ${id} -- ./my-client", or give --wait.`,
    );
  }
  if ('command' in choice) return commandPerformer(choice.command);
  return 'wait' in choice ? manualPerformer(choice.wait) : referencePerformer(id, choice.reference);
}

/** Of a target's settings, only the profile and the deadline bear on a client. */
export function clientSubject(
  suite: Suite,
  performer: Performer,
  checks: readonly Check[],
  configured: TargetSettings = {},
  flags: TargetSettings = {},
): Subject {
  if (flags.url) throw new InputError(`${suite.id} judges a client against the bundled mock, so it takes no --target.`);
  const deadlineMs = flags.timeouts?.deadlineMs ?? configured.timeouts?.deadlineMs ?? performer.deadlineMs;
  const settings = { url: 'https://localhost', profile: flags.profile ?? configured.profile, timeouts: { deadlineMs } };
  const target = { ...resolveTarget(suite, settings), url: performer.name };
  return { suite, target, casting: { performer, checks: checks.filter((check) => check.suite === suite) } };
}
