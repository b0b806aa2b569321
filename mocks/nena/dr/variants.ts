import { withChoices } from '../../host/variant.js';
import { versionsVariants } from '../core/conversion/versions.js';
import { behaviourDialects } from './dialects/behaviour.js';
import { spellingDialects } from './dialects/spelling.js';
import { queryFaults } from './faults/queries.js';
import { receivingFaults } from './faults/receiving.js';
import { resolvingFaults } from './faults/resolving.js';
import { sendingFaults } from './faults/sending.js';
import { Routes } from './reference/routes.js';

const faults = [...receivingFaults, ...queryFaults, ...resolvingFaults, ...sendingFaults];
const ofVersions = versionsVariants('dr', Routes);

export const drVariants = withChoices([...faults, ...spellingDialects, ...behaviourDialects, ...ofVersions], {
  'report paths': /^dr-paths-/,
  'report resolving': /^dr-resolves-/,
  'bad report': /^dr-bad-request-/,
  'report receipt': /^dr-receipt-is-/,
  'second resolution': /^dr-second-resolution-/,
});
