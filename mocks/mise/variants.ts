import { ATOM_EDITION, HEADER } from '../../formats/mise/profiles.js';
import { withChoices } from '../host/definition.js';
import type { MiseVariant } from './core/alterations.js';
import { publishingDialects } from './publish/dialects/publishing.js';
import { replyDialects } from './search/dialects/replies.js';
import { searchingDialects } from './search/dialects/searching.js';
import { accessFaults } from './publish/faults/access.js';
import { batchFaults } from './publish/faults/batch.js';
import { deleteFaults } from './publish/faults/delete.js';
import { expiryFaults } from './publish/faults/expiry.js';
import { feedFaults } from './search/faults/feed.js';
import { identityFaults } from './publish/faults/identity.js';
import { nearMissFaults } from './publish/faults/near-misses.js';
import { parameterFaults } from './search/faults/parameters.js';
import { retrieveFaults } from './search/faults/retrieve.js';
import { scopeFaults } from './publish/faults/scope.js';
import { timeAndPlaceFaults } from './search/faults/time-and-place.js';
import { transferFaults } from './search/faults/transfer.js';
import { updateFaults } from './publish/faults/update.js';
import { versionFaults } from './publish/faults/version.js';
import { recordsetVariants } from './search/variants.js';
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

function confined(variant: MiseVariant): MiseVariant {
  const profiles = CONFINED.find(([pattern]) => pattern.test(variant.requirement ?? variant.id))?.[1];
  return profiles && !variant.profiles ? { ...variant, profiles } : variant;
}

const all: MiseVariant[] = [
  accessFaults,
  identityFaults,
  versionFaults,
  batchFaults,
  updateFaults,
  deleteFaults,
  expiryFaults,
  scopeFaults,
  feedFaults,
  parameterFaults,
  timeAndPlaceFaults,
  transferFaults,
  retrieveFaults,
  nearMissFaults,
  publishingDialects,
  searchingDialects,
  replyDialects,
  recordsetVariants,
  securityVariants,
].flat();

export const variants = withChoices(all.map(confined), CHOICES);
