/** The Search/Retrieve interface, in both of its editions. */
import { RECORDSET_EDITION } from '../../../formats/mise/profiles.js';
import type { MockContext } from '../../host/definition.js';
import type { Core } from '../core/index.js';
import type { Endpoints } from '../core/routes.js';
import { Feeds } from './reference/feed.js';
import { Listings } from './reference/listings.js';
import { Matching } from './reference/matching.js';
import { Paging } from './reference/paging.js';
import { Queries } from './reference/query.js';
import { RecordsetSearching } from './reference/recordset.js';
import { Searching } from './reference/searching.js';
import { Utilities } from './reference/utilities.js';

export function searchEndpoints({ parts, profile }: MockContext, core: Core): Endpoints {
  const queries = parts.add(new Queries(core));
  const matching = parts.add(new Matching(core));
  const feeds = parts.add(new Feeds(core));
  const paging = parts.add(new Paging(core, matching, feeds));
  const listings = parts.add(new Listings(core, queries, paging));
  const searching = parts.add(
    RECORDSET_EDITION.includes(profile)
      ? new RecordsetSearching(core, queries, matching, feeds, paging, listings)
      : new Searching(core, queries, matching, feeds),
  );
  const utilities = parts.add(new Utilities(core));
  return {
    search: { method: 'GET', paths: ['/search/:type'], handle: (call, caller) => searching.search(call, caller) },
    documentation: {
      method: 'GET',
      paths: ['/search/:type/documentation/:rest?'],
      handle: (call, caller) => utilities.documentation(call, caller),
    },
    rendering: {
      method: 'GET',
      paths: ['/search/:type/rendering'],
      handle: (call, caller) => utilities.rendering(call, caller),
    },
    specification: { method: 'GET', paths: ['/specification/:rest?'], handle: (call) => utilities.specification(call) },
    retrieve: { method: 'GET', paths: ['/retrieve/:type'], handle: (call, caller) => searching.retrieve(call, caller) },
    positSearch: {
      method: 'GET',
      paths: ['/positSearch'],
      handle: (call, caller) => searching.positSearch(call, caller),
    },
  };
}
