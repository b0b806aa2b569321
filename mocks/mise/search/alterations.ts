/** The common shapes of this service's faults and dialects. */
import type { XmlElement, XmlNode } from '../../../formats/xml/index.js';
import { defineVariants } from '../../host/variant.js';
import { together as combined, type Alteration, type PartsOf } from '../../host/parts.js';
import { CORE_CLASSES } from '../core/alterations.js';
import type { Box, Call, Criterion, Fix, Match, Query } from '../core/model.js';
import { where, type Condition } from '../core/tables.js';
import { Feeds } from './reference/feed.js';
import { Listings } from './reference/listings.js';
import { Matching } from './reference/matching.js';
import { Paging, type Listing, type Page, type PageAttributes } from './reference/paging.js';
import { Queries } from './reference/query.js';
import { Searching } from './reference/searching.js';
import { Utilities } from './reference/utilities.js';

const SEARCH_CLASSES = [...CORE_CLASSES, Queries, Matching, Feeds, Searching, Paging, Listings, Utilities] as const;
type Parts = PartsOf<typeof SEARCH_CLASSES>;
export type Alter = Alteration<Parts>;

export const { fault, dialect } = defineVariants('mise-search', SEARCH_CLASSES);
export const together = combined<Parts>;

export function onQuery(edit: (query: Query, live: Parts) => Query): Alter {
  return (reference, live) => ({ readQuery: (type, values) => edit(reference.readQuery(type, values), live) });
}

export function onMatches(edit: (matches: Match[], query: Query, live: Parts) => Match[]): Alter {
  return (reference, live) => ({ matchesOf: (query, caller) => edit(reference.matchesOf(query, caller), query, live) });
}

/** Chooses the positions that a search shows from each whole track, which is given in the order of arrival. */
export function onTracks(choose: (track: Fix[], num: number) => Fix[]): Alter {
  return onMatches((matches, { num }, live) =>
    matches.map(({ record }) => ({ record, track: choose(live.wholeTrack(record), num) })),
  );
}

export function onBox(edit: (box: Box) => Box): Alter {
  return (reference) => ({
    readBox(values) {
      const box = reference.readBox(values);
      return box && edit(box);
    },
  });
}

/** Matches one kind of criterion in another way. `undefined` leaves a criterion as it was. */
export function matchedBy<Kind extends Criterion['kind']>(
  kind: Kind,
  condition: (criterion: Extract<Criterion, { kind: Kind }>) => Condition | undefined,
): Alter {
  return (reference) => ({
    conditionFor: (criterion) =>
      (criterion.kind === kind ? condition(criterion as Extract<Criterion, { kind: Kind }>) : undefined) ??
      reference.conditionFor(criterion),
  });
}

/** Replaces an entry's child of that name. */
export function inEntry(name: string, edit: (child: XmlElement, match: Match) => XmlNode | XmlNode[]): Alter {
  return (reference) => ({
    entryOf(call, match) {
      const entry = reference.entryOf(call, match);
      return entry.with({
        children: entry.elements.flatMap((child) => (child.name === name ? edit(child, match) : child)),
      });
    },
  });
}

export function inFeedHead(name: string, edit: (child: XmlElement, call: Call) => XmlElement[]): Alter {
  return (reference) => ({
    feedHead: (call) => reference.feedHead(call).flatMap((child) => (child.name === name ? edit(child, call) : child)),
  });
}

export const newestFirst = (track: readonly Fix[]): Fix[] => [...track].sort((a, b) => b.time - a.time);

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
