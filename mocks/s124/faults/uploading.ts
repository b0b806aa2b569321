/** Deliveries and acknowledgements. */
import { PropertyType } from '../../../formats/s124/message.js';
import { MINUTE } from '../../../formats/time.js';
import { element, leaf } from '../../../formats/xml/index.js';
import type { Variant } from '../../host/variant.js';
import { problem } from '../../host/responses.js';
import { delaysDelivery, fault, onDraft, onProperty, unlessRefused, UPLOAD } from '../alterations.js';
import { Refusal } from '../reference/refusal.js';

export const uploadingFaults: Variant[] = [
  fault(
    'delivery-is-batched',
    'NF004.prompt-delivery',
    'Sends new warnings ten minutes late.',
    delaysDelivery(10 * MINUTE),
  ),
  fault(
    'delivery-is-misnamed',
    'upload.message',
    'Calls a delivery "downstream".',
    onDraft(UPLOAD, () => ({ operation: 'downstream' })),
  ),
  fault(
    'delivery-has-dataset-twice',
    'upload.message',
    'Puts the dataset into a delivery twice.',
    onDraft(UPLOAD, ({ datasets = [] }) => ({ datasets: [...datasets, ...datasets] })),
  ),
  fault(
    'from-subscription-is-false',
    'upload.from-subscription',
    'Never sets FromSubscription.',
    onProperty('FromSubscription', () => ({ value: 'false' })),
  ),
  fault(
    'from-subscription-is-missing',
    'upload.from-subscription',
    'Leaves out FromSubscription.',
    onProperty('FromSubscription', () => undefined),
  ),
  fault(
    'ack-request-is-a-string',
    'upload.ack-request-type',
    'Sends AckRequest as the string "yes".',
    onProperty('AckRequest', () => ({ type: PropertyType.String, value: 'yes' })),
  ),
  fault(
    'ack-request-is-missing',
    'upload.ack-request-present',
    'Leaves out AckRequest.',
    onProperty('AckRequest', () => undefined),
  ),
  fault(
    'exchange-metadata-is-missing',
    'upload.exchange-metadata',
    'Leaves out ExchangeMetadata.',
    onDraft(UPLOAD, () => ({ exchangeMetadata: undefined })),
  ),
  fault(
    'exchange-metadata-is-partial',
    'upload.discovery-metadata',
    "Has only the three elements of the design's example.",
    () => ({
      discoveryMetadata: () =>
        element(
          'ExchangeMetadata',
          {},
          leaf('description', 'A warning'),
          leaf('dataProtection', false),
          leaf('classification', 1),
        ),
    }),
  ),
  fault(
    'queue-holds-one-warning',
    'upload.queued',
    'Lets each new warning overwrite the one that waits.',
    (reference, live) => ({
      enqueue(sessions, channel, parcel) {
        for (const session of parcel.needsAck ? sessions : []) {
          const waiting = live.peek(session, channel);
          if (waiting?.needsAck) live.markSent({ ...waiting, needsAck: false });
        }
        reference.enqueue(sessions, channel, parcel);
      },
    }),
  ),
  fault('delivery-is-repeated', 'upload.once', 'Sends each message twice, whatever was acknowledged.', (reference) => ({
    enqueue(sessions, channel, parcel) {
      reference.enqueue(sessions, channel, parcel);
      if (channel === 'downstream') reference.enqueue(sessions, channel, parcel);
    },
  })),
  fault('pack-is-missing', 'pack.accepted', 'Asks for acknowledgements, and has no pack/.', () => ({
    pack: () => problem(404, 'Not found.'),
  })),
  fault('pack-wants-type-one', 'pack.accepted', 'Refuses the AcknowledgementType 0.', () => ({
    readAcknowledgement() {
      throw new Refusal('bad-parameter', 'AcknowledgementType must be 1.');
    },
  })),
  fault('pack-takes-any-type', 'pack.type-zero', 'Does not check an acknowledgement.', (reference) => ({
    readAcknowledgement: (request) =>
      unlessRefused(
        () => reference.readAcknowledgement(request),
        () => '',
      ),
  })),
  fault('cack-is-missing', 'cack.polled', 'Has not implemented cack/.', () => ({
    cack: () => Promise.resolve(problem(501, 'Not implemented.')),
  })),
  fault('cack-refers-to-nothing', 'cack.message', 'Puts an id of its own into Reference.', (reference, live) => ({
    acknowledge: (session, request) => reference.acknowledge(session, { ...request, id: live.newMessageId() }),
  })),
  fault(
    'cack-time-is-not-iso',
    'cack.message',
    'Writes Time as an HTTP date.',
    onProperty('Time', ({ value }) => ({ value: new Date(value).toUTCString() })),
  ),
];
