import { ATOM_EDITION, HEADER } from '../../formats/mise/profiles.js';
import { withChoices, type Variant } from '../host/variant.js';
import { publishVariants } from './publish/variants.js';
import { searchVariants } from './search/variants.js';
import { securityVariants } from './security/variants.js';

const CHOICES = {
  matching: /^match-/,
  order: /^results-/,
  arrival: /^arrival-/,
  spelling: /-spellings-/,
  scope: /^scope-/,
  summary: /^summary-/,
  framing: /-chunked$/,
  links: /links|^feed-link-/,
  'unknown type': /^unknown-type-/,
  'refused batch': /^(publish-errors-are-500|large-batch-is-413)$/,
  expiry: /^expire/,
};

/** Variants that mean nothing in other profiles: a fault by its requirement, a dialect by its id. */
const CONFINED: [RegExp, readonly string[]][] = [
  [/\.401-|wrong-credentials$|^mise-publish:auth\.|^mise-search:session\./, HEADER],
  [/^(cookie-|strangers-are-403$)/, HEADER],
  [/^mise-search:(entry\.|num\.|limit\.413|accept\.atom|feed\.(atom|media-type|metadata|link-))/, ATOM_EDITION],
  [/^(summary|titles|links|feed-link|entries)-/, ATOM_EDITION],
];

function confined(variant: Variant): Variant {
  const profiles = CONFINED.find(([pattern]) => pattern.test(variant.requirement ?? variant.id))?.[1];
  return profiles && !variant.profiles ? { ...variant, profiles } : variant;
}

const all = [...publishVariants, ...searchVariants, ...securityVariants];

export const variants = withChoices(all.map(confined), CHOICES);
