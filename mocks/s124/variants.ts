import { withChoices, type Variant } from '../host/variant.js';
import { gettingDialects } from './dialects/getting.js';
import { messageDialects } from './dialects/messages.js';
import { subscribingDialects } from './dialects/subscribing.js';
import { filterFaults } from './faults/filters.js';
import { gettingFaults } from './faults/getting.js';
import { lifeCycleFaults } from './faults/life-cycle.js';
import { messageFaults } from './faults/messages.js';
import { securityFaults } from './faults/security.js';
import { sessionFaults } from './faults/sessions.js';
import { subscribingFaults } from './faults/subscribing.js';
import { uploadingFaults } from './faults/uploading.js';

const CHOICES = {
  edition: /^edition-/,
  'ended warnings': /^ended-warnings-/,
  'sub-groups': /^sub-groups-/,
  polling: /^long-polling/,
  'empty poll': /^empty-poll-/,
  confirmations: /^confirmations-/,
};

const all: Variant[] = [
  lifeCycleFaults,
  securityFaults,
  messageFaults,
  gettingFaults,
  filterFaults,
  sessionFaults,
  subscribingFaults,
  uploadingFaults,
  messageDialects,
  gettingDialects,
  subscribingDialects,
].flat();

export const variants = withChoices(all, CHOICES);
