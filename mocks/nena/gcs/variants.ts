import { withChoices, type Variant } from '../../host/variant.js';
import { wireVariants } from '../core/conversion/variants.js';
import { answerDialects } from './dialects/answers.js';
import { documentFaults } from './faults/documents.js';
import { geocodeFaults } from './faults/geocode.js';
import { provisioningFaults } from './faults/provisioning.js';
import { reverseFaults } from './faults/reverse.js';
import { GeocodeWire } from './reference/operations.js';

export const gcsVariants: Variant[] = [
  ...wireVariants('gcs', GeocodeWire),
  ...geocodeFaults,
  ...documentFaults,
  ...reverseFaults,
  ...provisioningFaults,
  ...withChoices(answerDialects, { 'gcs shape': /^gcs-shape-/, 'gcs setback': /^gcs-setback-/ }),
];
