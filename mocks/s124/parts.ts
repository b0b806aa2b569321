import type { Edition } from '../../formats/s124/model.js';
import type { BaseParts } from '../host/definition.js';
import type { AboutParts } from './about.js';
import type { CatalogueParts } from './catalogue.js';
import type { ConsumerParts } from './consumers.js';
import type { FilterParts } from './filters.js';
import type { GettingParts } from './getting.js';
import type { LifeCycleParts } from './life-cycle.js';
import type { MatchingParts } from './matching.js';
import type { MessageParts } from './messages.js';
import type { PollingParts } from './polling.js';
import type { QueueParts } from './queues.js';
import type { RoutingParts } from './routes.js';
import type { SessionParts } from './sessions.js';
import type { SigningParts } from './signing.js';
import type { SubscribingParts } from './subscribing.js';
import type { UploadingParts } from './uploading.js';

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
