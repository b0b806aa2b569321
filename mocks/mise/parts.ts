import type { BaseParts } from '../host/definition.js';
import type { AuthenticationParts } from './core/authentication.js';
import type { DocumentParts } from './core/documents.js';
import type { EntitlementParts } from './core/entitlement.js';
import type { FeedParts } from './search/reference/feed.js';
import type { MatchingParts } from './search/reference/matching.js';
import type { PublishingParts } from './publish/reference/publishing.js';
import type { QueryParts } from './search/reference/query.js';
import type { RecordParts } from './core/record.js';
import type { RecordsetParts } from './search/reference/recordset.js';
import type { RepositoryParts } from './core/repository.js';
import type { RequestParts } from './core/request.js';
import type { RoutingParts } from './core/routes.js';
import type { SearchingParts } from './search/reference/searching.js';
import type { SecurityParts } from './security/index.js';
import type { UpdatingParts } from './publish/reference/updating.js';
import type { UtilityParts } from './search/reference/utilities.js';

/** Every decision that the mock makes, by name. A fault or a dialect replaces some of them. */
export interface Parts
  extends
    BaseParts,
    RoutingParts,
    RequestParts,
    AuthenticationParts,
    EntitlementParts,
    DocumentParts,
    RecordParts,
    RepositoryParts,
    PublishingParts,
    UpdatingParts,
    QueryParts,
    MatchingParts,
    SearchingParts,
    FeedParts,
    RecordsetParts,
    SecurityParts,
    UtilityParts {
  now(): number;
}
