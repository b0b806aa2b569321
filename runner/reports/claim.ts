/** How the reports name the product and its claim. */
import type { Results } from '../results.js';

/** Such as `Harbour Hub 2.1, by Example Ltd`; empty when the user named nothing. */
export function productName({ subject: { organisation, product, version } }: Results): string {
  const name = [product, version].filter(Boolean).join(' ');
  return [name, organisation].filter(Boolean).join(', by ');
}

export function claimSentence({ claim }: Results): string {
  return `This run ${claim.conformant ? 'supports a' : 'supports no'} claim of conformance.`;
}

/** The verdict in a word or two. A run that cannot claim conformance is never headed "conformant". */
export function standing({ claim, verdict }: Results): 'conformant' | 'not conformant' | 'incomplete' | 'no claim' {
  if (claim.conformant) return 'conformant';
  if (verdict === 'conformant') return 'no claim';
  return verdict === 'incomplete' ? verdict : 'not conformant';
}
