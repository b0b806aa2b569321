import { InputError } from '../formats/errors.js';
import type { Check, Suite } from '../suites/harness/suite.js';
import type { ClientChoice } from './clients/subject.js';
import type { Config, TargetSettings } from './config/file.js';
import { resolveTarget } from './config/target.js';
import type { Subject } from './subject.js';

export interface SubjectOptions {
  /** Settings for every suite, which override the configuration. */
  target?: TargetSettings;
  /** For the suites that judge a client. */
  client?: ClientChoice;
}

/** What each suite is to judge: a server at a URL, or a client. */
export async function subjectsOf(
  suites: readonly Suite[],
  checks: readonly Check[],
  config: Config | undefined,
  { target, client }: SubjectOptions,
): Promise<Subject[]> {
  if (client && !('reference' in client) && !suites.some(({ counterpart }) => counterpart)) {
    throw new InputError(`${suites[0]?.id} judges a server, so it takes --target, and neither a command nor --wait.`);
  }
  const subjects: Subject[] = [];
  for (const suite of suites) {
    const configured = config?.targets[suite.id];
    if (suite.counterpart) {
      const { clientSubject, performerOf } = await import('./clients/subject.js');
      subjects.push(clientSubject(suite, await performerOf(suite, client), checks, configured, target));
    } else subjects.push({ suite, target: resolveTarget(suite, configured, target) });
  }
  return subjects;
}
