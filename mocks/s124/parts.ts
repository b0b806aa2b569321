import type { Edition } from '../../formats/s124/model.js';
import type { BaseParts } from '../host/definition.js';
import type { AboutParts } from './reference/about.js';
import type { CatalogueParts } from './reference/catalogue.js';
import type { ConsumerParts } from './reference/consumers.js';
import type { FilterParts } from './reference/filters.js';
import type { GettingParts } from './reference/getting.js';
import type { LifeCycleParts } from './reference/life-cycle.js';
import type { MatchingParts } from './reference/matching.js';
import type { MessageParts } from './reference/messages.js';
import type { PollingParts } from './reference/polling.js';
import type { QueueParts } from './reference/queues.js';
import type { RoutingParts } from './reference/routes.js';
import type { SessionParts } from './reference/sessions.js';
import type { SigningParts } from './reference/signing.js';
import type { SubscribingParts } from './reference/subscribing.js';
import type { UploadingParts } from './reference/uploading.js';

/** Every decision that the mock makes, by name. A fault or a dialect replaces some of them. */
export interface Parts
  extends
    BaseParts,
    AboutParts,
    CatalogueParts,
    ConsumerParts,
    FilterParts,
    GettingParts,
    LifeCycleParts,
    MatchingParts,
    MessageParts,
    PollingParts,
    QueueParts,
    RoutingParts,
    SessionParts,
    SigningParts,
    SubscribingParts,
    UploadingParts {
  now(): number;
  /** The earlier of the mock's clock and the real one. Data is deleted by it, so that moving the clock can be undone. */
  settledTime(): number;
  sampleEdition(): Edition;
  /** The address that consumers are given. */
  publicUrl(url: string): string;
}
