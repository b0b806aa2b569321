import { withChoices } from '../../host/definition.js';
import { versionsVariants } from '../core/conversion/versions.js';
import type { Parts } from '../parts.js';
import { drDialects } from './dialects.js';
import { drFaults } from './faults.js';

const ofVersions = versionsVariants<Parts>('dr', (drVersions) => ({ drVersions }));

export const drVariants = withChoices([...drFaults, ...drDialects, ...ofVersions], {
  'report paths': /^dr-paths-/,
  'report resolving': /^dr-resolves-/,
  'bad report': /^dr-bad-request-/,
  'report receipt': /^dr-receipt-is-/,
  'second resolution': /^dr-second-resolution-/,
});
