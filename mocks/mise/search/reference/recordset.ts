/** The later edition of search, laid over the reference parts. */
import { RECORDSET_EDITION } from '../../../../formats/mise/profiles.js';
import type { Alteration, MockContext } from '../../../host/definition.js';
import { BOX_PARAMETERS, PERIOD_PARAMETERS, searchParameters } from '../../core/parameters.js';
import type { Parts } from '../../parts.js';
import { Refusal } from '../../core/refusal.js';
import { KEY_PARAMETERS } from '../../core/request.js';
import { BASE_LENGTH, listings, type ListingParts } from './listings.js';
import { CURSOR_PARAMETERS, paging, type PagingParts } from './paging.js';

export interface RecordsetParts extends PagingParts, ListingParts {}

/** The examples carry `content=full`, which the text never defines. */
const PAGE_PARAMETERS = [...CURSOR_PARAMETERS, 'content'];
const POSITION_PARAMETERS = [...KEY_PARAMETERS, ...PERIOD_PARAMETERS, ...BOX_PARAMETERS, 'Scope', ...PAGE_PARAMETERS];

const endpoints: Alteration<Parts> = (reference, live) => ({
  search(call, caller) {
    // Vessel information has no public schema, so the mock holds none. It takes the parameters of Position records.
    const isVesselInformation = call.typeName.toLowerCase() === 'vinfo';
    const type = live.permittedType(isVesselInformation ? { ...call, typeName: 'pos' } : call, caller, 'searches');
    const known = [...searchParameters(type).filter((name) => name !== 'num'), ...PAGE_PARAMETERS];
    const listing = live.searchListing(type, live.readValues(call, known));
    return live.sendPage(call, listing, isVesselInformation ? { items: [] } : live.pageOf(listing, caller));
  },

  positSearch(call, caller) {
    live.permittedType(call, caller, 'searches');
    const values = live.readValues(call, POSITION_PARAMETERS);
    if (KEY_PARAMETERS.some((name) => values[name])) return reference.positSearch(call, caller);
    const listing = live.positionListing(values);
    return live.sendPage(call, listing, live.pageOf(listing, caller));
  },

  authenticate(call) {
    try {
      return reference.authenticate(call);
    } catch (error) {
      const isStranger = error instanceof Refusal && error.reason === 'wrong-credentials' && error.status === 401;
      throw isStranger && call.operation === 'search' ? new Refusal(error.reason, error.message, 403) : error;
    }
  },

  saveRecord: (record) =>
    reference.saveRecord({ ...record, terms: [...record.terms, { name: BASE_LENGTH, value: record.track.length }] }),
});

export function recordsetEdition(context: MockContext): Alteration<Parts> {
  return (reference, live) => ({
    ...paging(context, live),
    ...listings(context, live),
    ...(RECORDSET_EDITION.includes(context.profile) && endpoints(reference, live)),
  });
}

/** What this edition changes in the `options` of each target: pages take the place of a limit. */
export function recordsetOptions({ profile }: MockContext): object {
  return RECORDSET_EDITION.includes(profile) ? { resultLimit: undefined } : {};
}
