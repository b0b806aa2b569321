/** What the provider sends to its subscribers, design 6.2. */
import { PropertyType, type Property } from '../../../formats/s124/message.js';
import { isoDate } from '../../../formats/time.js';
import { element, leaf, type XmlElement } from '../../../formats/xml/index.js';
import type { Getting } from './getting.js';
import type { LifeCycle } from './life-cycle.js';
import type { Matching } from './matching.js';
import type { Draft } from './messages.js';
import type { Entry, Subscription } from './model.js';
import type { Queues } from './queues.js';
import type { Signing } from './signing.js';
import type { Subscriptions } from './subscriptions.js';

const flag = (key: string): Property => ({ type: PropertyType.Boolean, key, value: 'true' });

export class Uploading {
  constructor(
    private readonly signing: Signing,
    private readonly lifeCycle: LifeCycle,
    private readonly matching: Matching,
    private readonly getting: Getting,
    private readonly queues: Queues,
    private readonly subscriptions: Subscriptions,
  ) {}

  /** `affected` holds what the dataset ends or replaces, as it was before. */
  distribute(entry: Entry, affected: readonly Entry[]): void {
    const subscriptions = this.subscriptions.allSubscriptions();
    const sessions = this.recipients(subscriptions.filter((each) => this.isCovered(each, entry, affected)));
    if (sessions.length > 0) this.queues.send(sessions, 'downstream', this.upload(entry));
    this.subscriptions.endObsolete(subscriptions);
  }

  isCovered({ filter }: Subscription, entry: Entry, affected: readonly Entry[]): boolean {
    // A cancellation often has no position or area of its own, yet must reach all who got the warning.
    return (
      this.matching.matches(entry, filter, 'subscribe') ||
      affected.some((each) => this.matching.matches(each, filter, 'subscribe'))
    );
  }

  /** The sessions that get a copy, given the subscriptions that cover a dataset. */
  recipients(covering: readonly Subscription[]): string[] {
    return [...new Set(covering.map(({ session }) => session))];
  }

  upload(entry: Entry): Draft {
    return {
      operation: 'uploadData',
      properties: [flag('FromSubscription'), flag('AckRequest')],
      exchangeMetadata: this.discoveryMetadata(entry),
      datasets: [this.getting.payloadOf(entry)],
    };
  }

  discoveryMetadata(entry: Entry): XmlElement {
    // The elements that S-100 5.2.0 makes mandatory, and the description that the design's example has.
    return element(
      'ExchangeMetadata',
      {},
      leaf('fileName', `124PL00${entry.id}.GML`),
      leaf('description', this.getting.describe(entry).description),
      leaf('compressionFlag', false),
      leaf('dataProtection', false),
      leaf('digitalSignatureReference', 'ECDSA-384-SHA2'),
      element('digitalSignatureValue', {}, leaf('S100_SE_DigitalSignature', this.signing.signDataset(entry.xml))),
      leaf('copyright', false),
      leaf('classification', 1),
      leaf('notForNavigation', true),
      leaf('issueDate', isoDate(this.lifeCycle.startOf(entry))),
      element('productSpecification', {}, leaf('version', entry.dataset.edition), leaf('productIdentifier', 'S-124')),
      leaf('producingAgency', entry.dataset.id.agency ?? 'Plumbline'),
      leaf('encodingFormat', 'GML'),
    );
  }
}
