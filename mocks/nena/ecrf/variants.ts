import { withChoices, type Variant } from '../../host/variant.js';
import { ecrfDialects } from './dialects/index.js';
import { listFaults } from './faults/lists.js';
import { lostFaults } from './faults/lost.js';
import { routingFaults } from './faults/routing.js';
import { shapeFaults } from './faults/shapes.js';

const faults = [...routingFaults, ...shapeFaults, ...listFaults, ...lostFaults];

export const ecrfVariants: Variant[] = withChoices([...faults, ...ecrfDialects], {
  'ecrf url': /^ecrf-url-/,
  'ecrf gap': /^ecrf-gap-/,
  'ecrf overlap': /^ecrf-overlap-/,
  'ecrf expiry': /^ecrf-mappings-/,
  'ecrf services': /^ecrf-service-/,
});
