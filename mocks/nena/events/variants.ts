import { withChoices, type Variant } from '../../host/variant.js';
import { eventDialects } from './dialects/index.js';
import { gapFaults } from './faults/gaps.js';
import { sipFaults } from './faults/sip.js';
import { stateFaults } from './faults/state.js';

export const eventsVariants: Variant[] = withChoices([...sipFaults, ...stateFaults, ...gapFaults, ...eventDialects], {
  'events link': /^events-link-/,
  'events grant': /^events-grant-/,
  'events state': /^events-state-/,
  'events members': /^events-members-/,
});
