import { forSuites, withChoices } from '../host/definition.js';
import { apiDialects } from './si/dialects/api.js';
import { dataDialects } from './si/dialects/data.js';
import { exportDialects } from './si/dialects/exports.js';
import { apiFaults } from './si/faults/api.js';
import { dataFaults } from './si/faults/data.js';
import { exportFaults } from './si/faults/exports.js';
import { historyFaults } from './si/faults/history.js';
import { notificationFaults } from './si/faults/notifications.js';
import { securityFaults } from './si/faults/security.js';
import { subscriberFaults } from './si/faults/subscribers.js';
import { drVariants } from './dr/variants.js';
import { ecrfVariants } from './ecrf/variants.js';
import { eventsVariants } from './events/variants.js';
import { gcsVariants } from './gcs/variants.js';
import { mcsVariants } from './mcs/variants.js';
import { mdsVariants } from './mds/variants.js';
import { si1Variants } from './si1/variants.js';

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

const siVariants = withChoices([...faults, apiDialects, exportDialects, dataDialects].flat(), CHOICES);

export const variants = [
  forSuites(['nena-si'], siVariants),
  forSuites(['nena-mds'], mdsVariants),
  forSuites(['nena-gcs'], gcsVariants),
  forSuites(['nena-mcs'], mcsVariants),
  forSuites(['nena-ecrf'], ecrfVariants),
  forSuites(['nena-dr'], drVariants),
  forSuites(['nena-events'], eventsVariants),
  forSuites(['nena-si1'], si1Variants),
].flat();
