import { withChoices } from '../../host/variant.js';
import { apiDialects } from './dialects/api.js';
import { dataDialects } from './dialects/data.js';
import { exportDialects } from './dialects/exports.js';
import { apiFaults } from './faults/api.js';
import { dataFaults } from './faults/data.js';
import { exportFaults } from './faults/exports.js';
import { historyFaults } from './faults/history.js';
import { notificationFaults } from './faults/notifications.js';
import { securityFaults } from './faults/security.js';
import { subscriberFaults } from './faults/subscribers.js';

const CHOICES = {
  identifiers: /^ids-are-/,
  'bad parameters': /^bad-parameters-/,
  strangers: /^strangers-/,
  'not committed': /^not-committed-/,
  notification: /^notification-/,
  bundle: /^bundle-/,
  gap: /^gap-is-|^history-has-no-gap$/,
  coding: /^coding-is-/,
  codings: /^codings-/,
  marker: /^marker-/,
  names: /^names-/,
};

const faults = [
  apiFaults,
  historyFaults,
  subscriberFaults,
  notificationFaults,
  exportFaults,
  dataFaults,
  securityFaults,
];

export const siVariants = withChoices([...faults, apiDialects, exportDialects, dataDialects].flat(), CHOICES);
