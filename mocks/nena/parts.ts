import type { BaseParts } from '../host/definition.js';
import type { AccessParts } from './si/reference/access.js';
import type { CommittingParts } from './si/reference/committing.js';
import type { ExportingParts } from './si/reference/exporting.js';
import type { HistoryParts } from './si/reference/history.js';
import type { NotifyingParts } from './si/reference/notifying.js';
import type { OfferParts } from './si/reference/offers.js';
import type { PackagingParts } from './si/reference/packaging.js';
import type { ParameterParts } from './si/reference/parameters.js';
import type { RoutingParts } from './si/reference/routes.js';
import type { SendingParts } from './si/reference/sending.js';
import type { ServiceParts } from './services.js';
import type { SubscribingParts } from './si/reference/subscribing.js';

/** Every decision that the mock makes, by name. A fault or a dialect replaces some of them. */
export interface Parts
  extends
    BaseParts,
    AccessParts,
    CommittingParts,
    ExportingParts,
    HistoryParts,
    NotifyingParts,
    OfferParts,
    PackagingParts,
    ParameterParts,
    RoutingParts,
    SendingParts,
    ServiceParts,
    SubscribingParts {
  /** The certificate that clients are told is the PCA's, given that of the mock's own authority. */
  pcaFile(authorityFile: string): Promise<string>;
  samplesHaveGap(): boolean;
}
