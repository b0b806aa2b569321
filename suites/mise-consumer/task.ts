/** Reads the requests and the result of the task `query`. */
import type { Found, Search, Step } from '../../fixtures/mise/query-task.js';
import { plural } from '../../formats/text.js';
import type { Run, Sent } from '../harness/clients/index.js';
import { describeEnding } from '../harness/clients/run.js';
import { Blocked, fail, show } from '../harness/index.js';
import { isTurnedAway } from '../common/mise/client-access.js';

export interface Facts {
  steps: Step[];
  /** The records that the first step is to find, and their provider. */
  records: Found[];
  entityId: string;
}

export const isSearch = ({ path }: Sent): boolean => /^search(\/[^/]*)?$/i.test(path);
export const isRetrieve = ({ path }: Sent): boolean => /^retrieve(\/|$)/i.test(path);
export const isQuery = (sent: Sent): boolean => isSearch(sent) || isRetrieve(sent);

/** Those that got past authentication. */
export function admitted(run: Run<unknown>, kind: (sent: Sent) => boolean): Sent[] {
  return run.journal.filter((sent) => kind(sent) && !isTurnedAway(sent));
}

/** The search that the mock answered with a feed. */
export function answeredSearch(run: Run<unknown>): Sent {
  const answered = run.journal.filter((sent) => isSearch(sent) && sent.status === 200);
  return run.some(answered, 'search that succeeded')[0];
}

export function firstSearchOf({ facts, scenario }: Run<Facts>): Search {
  const [step] = facts.steps;
  if (step?.action !== 'search') throw new Error(`The scenario ${scenario} does not start with a search.`);
  return step;
}

/** `answer` gave the client all that it needed, so to break off with no result counts against it. */
function reportedAfter(run: Run<Facts>, answer: Sent): (Partial<Found> | null)[] {
  try {
    const { results } = run.result();
    const first: unknown = Array.isArray(results) ? results[0] : undefined;
    return Array.isArray(first) ? (first as Found[]) : run.block('the result file has no list in results[0]');
  } catch (error) {
    const { how, exitCode = 0 } = run.ending;
    if (!(error instanceof Blocked) || (how === 'finished' && exitCode === 0)) throw error;
    return fail(`the client reported nothing: ${describeEnding(run.ending)}`, answer);
  }
}

export function expectReported(run: Run<Facts>, expected: readonly Found[], answer: Sent): void {
  const reported = reportedAfter(run, answer);
  const count = `the client reported ${plural(reported.length, 'record')} where there are ${expected.length}`;
  for (const { recordId, vesselName } of expected) {
    const found = reported.find((each) => each?.recordId === recordId) ?? fail(`${count}, without ${recordId}`, answer);
    if (found.vesselName !== vesselName)
      fail(`expected the vessel ${show(vesselName)} in ${recordId}, got ${show(found.vesselName)}`, answer);
  }
  if (reported.length !== expected.length) fail(count, answer);
}
