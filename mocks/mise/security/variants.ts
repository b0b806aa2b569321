import { TRUST_FABRIC } from '../../../formats/mise/profiles.js';
import type { MiseVariant } from '../core/alterations.js';
import { securityDialects } from './dialects/security.js';
import { assertionFaults } from './faults/assertions.js';
import { connectionFaults } from './faults/connection.js';
import { entitlementFaults } from './faults/entitlement.js';
import { fabricFaults } from './faults/fabric.js';
import { leakFaults } from './faults/leaks.js';
import { sessionFaults } from './faults/sessions.js';
import { signatureFaults } from './faults/signatures.js';

export const securityVariants: MiseVariant[] = [
  connectionFaults,
  fabricFaults,
  signatureFaults,
  assertionFaults,
  sessionFaults,
  entitlementFaults,
  leakFaults,
  securityDialects,
]
  .flat()
  .map((variant) => ({ profiles: TRUST_FABRIC, ...variant }));
