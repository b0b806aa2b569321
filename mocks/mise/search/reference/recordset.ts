/** The later edition of search, which answers with pages of whole records. */
import type { Account } from '../../core/accounts.js';
import type { Core } from '../../core/index.js';
import type { Call, NewRecord } from '../../core/model.js';
import { BOX_PARAMETERS, PERIOD_PARAMETERS, searchParameters } from '../../core/parameters.js';
import { Repository } from '../../core/repository.js';
import { KEY_PARAMETERS } from '../../core/request.js';
import type { Feeds } from './feed.js';
import { BASE_LENGTH, type Listings } from './listings.js';
import type { Matching } from './matching.js';
import { CURSOR_PARAMETERS, type Paging } from './paging.js';
import type { Queries } from './query.js';
import { Searching } from './searching.js';

/** The examples carry `content=full`, which the text never defines. */
const PAGE_PARAMETERS = [...CURSOR_PARAMETERS, 'content'];
const POSITION_PARAMETERS = [...KEY_PARAMETERS, ...PERIOD_PARAMETERS, ...BOX_PARAMETERS, 'Scope', ...PAGE_PARAMETERS];

export class RecordsetSearching extends Searching {
  constructor(
    core: Core,
    queries: Queries,
    matching: Matching,
    feeds: Feeds,
    private readonly paging: Paging,
    private readonly listings: Listings,
  ) {
    super(core, queries, matching, feeds);
  }

  override search(call: Call, caller: Account): Response {
    // Vessel information has no public schema, so the mock holds none. It takes the parameters of Position records.
    const isVesselInformation = call.typeName.toLowerCase() === 'vinfo';
    const asked = isVesselInformation ? { ...call, typeName: 'pos' } : call;
    const type = this.core.entitlement.permittedType(asked, caller, 'searches');
    const known = [...searchParameters(type).filter((name) => name !== 'num'), ...PAGE_PARAMETERS];
    const listing = this.listings.searchListing(type, this.core.requests.readValues(call, known));
    const page = isVesselInformation ? { items: [] } : this.paging.pageOf(listing, caller);
    return this.paging.sendPage(call, listing, page);
  }

  override positSearch(call: Call, caller: Account): Response {
    this.core.entitlement.permittedType(call, caller, 'searches');
    const values = this.core.requests.readValues(call, POSITION_PARAMETERS);
    if (KEY_PARAMETERS.some((name) => values[name])) return super.positSearch(call, caller);
    const listing = this.listings.positionListing(values);
    return this.paging.sendPage(call, listing, this.paging.pageOf(listing, caller));
  }
}

/** A search shows only the positions that a record was published with, so their number is stored with it. */
export class RecordsetRepository extends Repository {
  override saveRecord(record: NewRecord): void {
    super.saveRecord({ ...record, terms: [...record.terms, { name: BASE_LENGTH, value: record.track.length }] });
  }
}
