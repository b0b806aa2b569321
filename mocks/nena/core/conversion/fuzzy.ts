/** For the dialects that forgive a misspelt street. */
import { distance } from 'fastest-levenshtein';
import type { Civic } from '../../../../formats/pidf-lo/index.js';
import { nameKey } from '../atlas.js';

/** The share of the longer name's letters that may differ. */
const MOST_DIFFERENT = 0.75;

/** Tries an address as it is, and then as the most similar one that was found before. */
export function forgiving<Found>(find: (civic: Civic) => Found | undefined): (civic: Civic) => Found | undefined {
  const seen = new Map<string, Civic>();
  return (civic) => {
    const asked = nameKey(civic.RD);
    const exact = find(civic);
    if (exact) seen.set(asked, civic);
    if (exact || !asked) return exact;
    return [...seen]
      .filter(([name, other]) => name !== asked && other.A1 === civic.A1 && other.A3 === civic.A3)
      .map(([name, other]) => ({ other, share: distance(asked, name) / Math.max(asked.length, name.length) }))
      .filter(({ other, share }) => share <= MOST_DIFFERENT && Math.abs(Number(other.HNO) - Number(civic.HNO)) < 10)
      .sort((a, b) => a.share - b.share)
      .map(({ other }) => find(other))
      .find(Boolean);
  };
}
