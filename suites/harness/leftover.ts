import type { Entry } from './record.js';

/** Something that a run created and could not remove. */
export interface Leftover {
  what: string;
  reason: string;
  /** The specification offers no way to remove it. */
  unavoidable?: true;
}

export function leftoverOf({ what, lasting }: Entry, reason: string): Leftover {
  return lasting === undefined ? { what, reason } : { what, reason: lasting, unavoidable: true };
}
