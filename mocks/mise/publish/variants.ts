import type { Variant } from '../../host/variant.js';
import { publishingDialects } from './dialects/publishing.js';
import { accessFaults } from './faults/access.js';
import { batchFaults } from './faults/batch.js';
import { deleteFaults } from './faults/delete.js';
import { expiryFaults } from './faults/expiry.js';
import { identityFaults } from './faults/identity.js';
import { nearMissFaults } from './faults/near-misses.js';
import { scopeFaults } from './faults/scope.js';
import { updateFaults } from './faults/update.js';
import { versionFaults } from './faults/version.js';

export const publishVariants: Variant[] = [
  accessFaults,
  identityFaults,
  versionFaults,
  batchFaults,
  updateFaults,
  deleteFaults,
  expiryFaults,
  scopeFaults,
  nearMissFaults,
  publishingDialects,
].flat();
