import type { MiseVariant } from './alterations.js';
import { publishingDialects } from './dialects/publishing.js';
import { replyDialects } from './dialects/replies.js';
import { searchingDialects } from './dialects/searching.js';
import { accessFaults } from './faults/access.js';
import { batchFaults } from './faults/batch.js';
import { deleteFaults } from './faults/delete.js';
import { expiryFaults } from './faults/expiry.js';
import { feedFaults } from './faults/feed.js';
import { identityFaults } from './faults/identity.js';
import { parameterFaults } from './faults/parameters.js';
import { retrieveFaults } from './faults/retrieve.js';
import { scopeFaults } from './faults/scope.js';
import { timeAndPlaceFaults } from './faults/time-and-place.js';
import { transferFaults } from './faults/transfer.js';
import { updateFaults } from './faults/update.js';
import { versionFaults } from './faults/version.js';

export const variants: readonly MiseVariant[] = [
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
  publishingDialects,
  searchingDialects,
  replyDialects,
].flat();
