/** The common shapes of this edition's faults and dialects. */
import { matchedBy, together, type Alter, type Calls } from '../core/alterations.js';
import type { Call } from '../core/model.js';
import type { Parts } from '../parts.js';
import { where } from '../core/tables.js';
import type { Listing, Page, PageAttributes } from './reference/paging.js';

export const oneTrack = ({ operation, url }: Call): boolean =>
  operation === 'positSearch' && /(record|entity)id=/i.test(url.search);
export const tracksInBox: Calls = (call) => call.operation === 'positSearch' && !oneTrack(call);

export function onPage(edit: (page: Page, listing: Listing) => Page): Alter {
  return (reference) => ({ pageOf: (listing, caller) => edit(reference.pageOf(listing, caller), listing) });
}

export function onAttributes(edit: (attributes: PageAttributes, call: Call) => PageAttributes): Alter {
  return (reference) => ({ attributesOf: (call, ...rest) => edit(reference.attributesOf(call, ...rest), call) });
}

export function onNextQuery(edit: (query: URLSearchParams, call: Call) => void): Alter {
  return (reference) => ({
    nextQueryOf(call, ...rest) {
      const url = reference.nextQueryOf(call, ...rest);
      edit(url.searchParams, call);
      return url;
    },
  });
}

export function onSearchListing(edit: (listing: Listing, live: Parts) => Listing): Alter {
  return (reference, live) => ({ searchListing: (type, values) => edit(reference.searchListing(type, values), live) });
}

const POSITION_TIME = 'SELECT ifnull(max(time), records.updated) FROM positions WHERE record = records.row';

/** A search selects and pages by the time of each record's latest position. */
export const byPositionTime: Alter = together(
  matchedBy('updated', ({ period: { from, to } }) => where(`(${POSITION_TIME}) BETWEEN ? AND ?`, from, to)),
  onSearchListing((listing) => ({ ...listing, time: where(POSITION_TIME) })),
);
