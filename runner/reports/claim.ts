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

type Owned = Pick<Results['suites'][number], 'own'>;

/** Keeps the word "conformant" from standing alone when stand-ins, or a user's own suite, had a part in it. */
export function qualified(
  words: string,
  { standIns = [], suites }: WithStandIns & { suites: readonly Owned[] },
): string {
  const limits = [standIns.length > 0 && 'with stand-ins', suites.some(({ own }) => own) && "user's own suite"];
  return words === 'conformant' && limits.some(Boolean) ? `${words} (${limits.filter(Boolean).join(', ')})` : words;
}

export function claimSentence({ claim, standIns = [], suites }: Results): string {
  return [
    `This run ${claim.conformant ? 'supports a' : 'supports no'} claim of conformance.`,
    ...(standIns.length > 0 ? ['Part of it was judged against our stand-ins, not official schemas.'] : []),
    ...suites.filter(({ own }) => own).map(({ id }) => `${id} is the user's own suite, and not part of Plumbline.`),
  ].join(' ');
}

/** The verdict in a word or two. A run that cannot claim conformance is never headed "conformant". */
export function standing({ claim, verdict }: Results): 'conformant' | 'not conformant' | 'incomplete' | 'no claim' {
  if (claim.conformant) return 'conformant';
  if (verdict === 'conformant') return 'no claim';
  return verdict === 'incomplete' ? verdict : 'not conformant';
}
