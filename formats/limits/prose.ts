/** Limits on the search for examples, which must guess where each one ends and so may read the same text many times. */
import { Script } from 'node:vm';
import { SECOND } from '../time.js';
import { LimitError, MOST_FILE_NODES, tooMany } from './bounds.js';

/** Searching a line, or looking at a token, costs about as much as parsing this many nodes. */
const NODES_PER_LINE = 10;
const NODES_PER_STEP = 4;
const CHARACTERS_PER_STEP = 64;
const PATIENCE = 20 * SECOND;
const CALL = new Script('work()');

export function refuseLines(count: number, mostNodes = MOST_FILE_NODES): void {
  const most = Math.ceil(mostNodes / NODES_PER_LINE);
  if (count > most) throw new LimitError(tooMany(most, 'lines'));
}

/** Counts one look at so many characters. */
export type Step = (characters: number) => void;

export function stepCounter(mostNodes = MOST_FILE_NODES): Step {
  const most = Math.ceil(mostNodes / NODES_PER_STEP);
  let steps = 0;
  return (characters) => {
    steps += 1 + characters / CHARACTERS_PER_STEP;
    if (steps > most) throw new LimitError({ limit: 'nodes', phrase: `takes more than ${most} steps to search` });
  };
}

/** The last resort, for what no count foresees: a pattern that backtracks can be stopped only from outside. */
export function withinPatience<T>(work: () => T, timeout = PATIENCE): T {
  try {
    return CALL.runInNewContext({ work }, { timeout }) as T;
  } catch (error) {
    // The error belongs to the other context, so it is no instance of our Error.
    if ((error as { code?: unknown }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new LimitError({ limit: 'other', phrase: `takes more than ${timeout / SECOND} seconds to search` });
  }
}
