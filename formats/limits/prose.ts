import { LimitError, MOST_FILE_NODES, tooMany } from './bounds.js';

/** Searching a line for examples costs about as much as parsing this many nodes. */
const NODES_PER_LINE = 10;

export function refuseLines(count: number, mostNodes = MOST_FILE_NODES): void {
  const most = Math.ceil(mostNodes / NODES_PER_LINE);
  if (count > most) throw new LimitError(tooMany(most, 'lines'));
}
