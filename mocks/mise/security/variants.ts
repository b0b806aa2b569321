import { TRUST_FABRIC } from '../../../formats/mise/profiles.js';
import type { Variant } from '../../host/variant.js';
import { securityDialects } from './dialects/security.js';
import { assertionFaults } from './faults/assertions.js';
import { connectionFaults } from './faults/connection.js';
import { entitlementFaults } from './faults/entitlement.js';
import { fabricFaults } from './faults/fabric.js';
import { leakFaults } from './faults/leaks.js';
import { otherServiceFaults } from './faults/other-services.js';
import { sessionFaults } from './faults/sessions.js';
import { signatureFaults } from './faults/signatures.js';

export const securityVariants: Variant[] = [
  connectionFaults,
  fabricFaults,
  signatureFaults,
  assertionFaults,
  sessionFaults,
  entitlementFaults,
  leakFaults,
  otherServiceFaults,
  securityDialects,
]
  .flat()
  .map((variant) => ({ profiles: TRUST_FABRIC, ...variant }));
