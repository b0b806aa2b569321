/** What the provider sends to its subscribers, design 6.2. */
import { PropertyType, textProperty, type Property } from '../../../formats/s124/message.js';
import { isoDate } from '../../../formats/time.js';
import { element, leaf, type XmlElement } from '../../../formats/xml/index.js';
import { type Draft } from './messages.js';
import type { Entry, Subscription } from './model.js';
import type { Parts } from '../parts.js';

export interface UploadingParts {
  /** `affected` holds what the dataset ends or replaces, as it was before. */
  distribute(entry: Entry, affected: readonly Entry[]): void;
  isCovered(subscription: Subscription, entry: Entry, affected: readonly Entry[]): boolean;
  /** The sessions that get a copy, given the subscriptions that cover a dataset. */
  recipients(covering: readonly Subscription[]): string[];
  upload(entry: Entry): Draft;
  discoveryMetadata(entry: Entry): XmlElement;
  notify(subscription: Subscription, event: 'Created' | 'Removed'): void;
}

const flag = (key: string): Property => ({ type: PropertyType.Boolean, key, value: 'true' });

export function uploading(live: Parts): UploadingParts {
  return {
    distribute(entry, affected) {
      const subscriptions = live.allSubscriptions();
      const sessions = live.recipients(subscriptions.filter((each) => live.isCovered(each, entry, affected)));
      if (sessions.length > 0) live.send(sessions, 'downstream', live.upload(entry));
      live.endSpent(subscriptions);
    },

    // A cancellation often has no position or area of its own, yet must reach all who got the warning.
    isCovered: ({ filter }, entry, affected) =>
      live.matches(entry, filter, 'subscribe') || affected.some((each) => live.matches(each, filter, 'subscribe')),

    recipients: (covering) => [...new Set(covering.map(({ session }) => session))],

    upload: (entry) => ({
      operation: 'uploadData',
      properties: [flag('FromSubscription'), flag('AckRequest')],
      exchangeMetadata: live.discoveryMetadata(entry),
      datasets: [live.payloadOf(entry)],
    }),

    // The elements that S-100 5.2.0 makes mandatory, and the description that the design's example has.
    discoveryMetadata: (entry) =>
      element(
        'ExchangeMetadata',
        {},
        leaf('fileName', `124PL00${entry.id}.GML`),
        leaf('description', live.describe(entry).description),
        leaf('compressionFlag', false),
        leaf('dataProtection', false),
        leaf('digitalSignatureReference', 'ECDSA-384-SHA2'),
        element('digitalSignatureValue', {}, leaf('S100_SE_DigitalSignature', live.signDataset(entry.xml))),
        leaf('copyright', false),
        leaf('classification', 1),
        leaf('notForNavigation', true),
        leaf('issueDate', isoDate(live.startOf(entry))),
        element('productSpecification', {}, leaf('version', entry.dataset.edition), leaf('productIdentifier', 'S-124')),
        leaf('producingAgency', entry.dataset.id.agency ?? 'Plumbline'),
        leaf('encodingFormat', 'GML'),
      ),

    notify: ({ id, session }, event) =>
      live.send([session], 'downstream', {
        operation: `uploadSubscription${event}Notification`,
        properties: [
          textProperty('SubscriptionIdentifier', id),
          { type: PropertyType.Enumeration, key: 'Event', value: '1' },
        ],
      }),
  };
}
