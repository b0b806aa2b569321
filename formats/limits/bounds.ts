/** A parsed document takes memory and time by its nodes, not its bytes, so every reader measures before it parses. */
import { InputError } from '../errors.js';

/** libxml2 reads nothing deeper, and our recursive readers are safe this far. */
export const MOST_DEPTH = 256;
export const MOST_FILE_NODES = 2_000_000;
export const MOST_MESSAGE_NODES = 500_000;
export const MOST_ZIP_ENTRIES = 20_000;

export interface Excess {
  limit: 'depth' | 'nodes' | 'attributes' | 'other';
  /** What follows the document's name in a sentence, such as "is nested more than 256 deep". */
  phrase: string;
}

export const tooDeep = (most: number): Excess => ({ limit: 'depth', phrase: `is nested more than ${most} deep` });

export const tooMany = (most: number, what: string, limit: Excess['limit'] = 'nodes'): Excess => ({
  limit,
  phrase: `has more than ${most} ${what}`,
});

/** The input may be sound, but it is too much to read. The message is a clause, with no full stop. */
export class LimitError extends InputError {
  constructor(readonly excess: Excess) {
    super(`it ${excess.phrase}`);
  }
}

export function refuseExcess(excess: Excess | undefined): void {
  if (excess) throw new LimitError(excess);
}
