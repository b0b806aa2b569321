/** How the reports name the product and its claim. */
import type { Results } from '../results.js';

/** Such as `Harbour Hub 2.1, by Example Ltd`; empty when the user named nothing. */
export function productName({ subject: { organisation, product, version } }: Results): string {
  const name = [product, version].filter(Boolean).join(' ');
  return [name, organisation].filter(Boolean).join(', by ');
}

export const STAND_INS_HEADING = 'Judged against our stand-ins, not official schemas';

type WithStandIns = Pick<Results, 'standIns'>;

/** One line for each suite and kind of stand-in. */
export function standInLines({ standIns = [] }: WithStandIns): string[] {
  const groups = new Map<string, string[]>();
  for (const { suite, name, description } of standIns) {
    const line = `${suite}: ${description}`;
    groups.set(line, [...(groups.get(line) ?? []), name]);
  }
  return [...groups].map(([line, names]) => `${line}: ${names.join(', ')}`);
}

/** Keeps the word "conformant" from standing alone when stand-ins had a part in it. */
export function qualified(words: string, { standIns = [] }: WithStandIns): string {
  return words === 'conformant' && standIns.length > 0 ? `${words} (with stand-ins)` : words;
}

export function claimSentence({ claim, standIns = [] }: Results): string {
  const limit = standIns.length > 0 ? ' Part of it was judged against our stand-ins, not official schemas.' : '';
  return `This run ${claim.conformant ? 'supports a' : 'supports no'} claim of conformance.${limit}`;
}

/** The verdict in a word or two. A run that cannot claim conformance is never headed "conformant". */
export function standing({ claim, verdict }: Results): 'conformant' | 'not conformant' | 'incomplete' | 'no claim' {
  if (claim.conformant) return 'conformant';
  if (verdict === 'conformant') return 'no claim';
  return verdict === 'incomplete' ? verdict : 'not conformant';
}
