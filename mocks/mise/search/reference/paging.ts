/** Cuts a result into pages by time, newest first, and writes a page as a recordset. */
import { element } from '../../../../formats/xml/index.js';
import type { MockContext } from '../../../host/definition.js';
import type { Account } from '../../core/accounts.js';
import { BATCH_LIMIT, RECORDSET } from '../../core/documents.js';
import { ALWAYS, type Call, type Fix, type Period, type Query, type StoredRecord } from '../../core/model.js';
import type { Parts } from '../../parts.js';
import { XML_TYPE } from '../../core/replies.js';
import { badValue, type Values } from '../../core/request.js';
import { where, type Condition } from '../../core/tables.js';

/** A record's place in a result. The row parts records that have the same time. */
export interface Cursor {
  time: number;
  row: number;
}

/** A question whose answer comes in pages. */
export interface Listing {
  query: Query;
  period: Period;
  /** An SQL expression for the time by which a record is paged. */
  time: Condition;
  /** Where the page begins; absent for the first. */
  cursor?: Cursor;
  trackOf(record: StoredRecord): Fix[];
}

export interface Page {
  items: (Cursor & { record: StoredRecord })[];
  /** The first record of the next page. */
  next?: Cursor;
}

export type PageAttributes = Partial<Record<'query' | 'nextQuery' | 'pageStart' | 'pageEnd', string>> & {
  pageElements?: number;
};

export interface PagingParts {
  pageSize(): number;
  readCursor(values: Values): Cursor | undefined;
  pageOf(listing: Listing, caller: Account): Page;
  nextQueryOf(call: Call, listing: Listing, next: Cursor): URL;
  attributesOf(call: Call, listing: Listing, page: Page): PageAttributes;
  sendPage(call: Call, listing: Listing, page: Page): Response;
}

export const CURSOR_PARAMETERS = ['nextTime', 'nextRow'];
const NEWEST: Cursor = { time: ALWAYS.to, row: Number.MAX_SAFE_INTEGER };
const CANDIDATES_AT_ONCE = 500;

const toMillisecond = (instant: number | undefined): string | undefined =>
  instant === undefined ? undefined : new Date(instant).toISOString();

export function paging({ store }: MockContext, live: Parts): PagingParts {
  const candidates = ({ query, time }: Listing, from: Cursor): Cursor[] => {
    const matching = live.conditionOf(query);
    const sql = `SELECT * FROM (SELECT (${time.sql}) AS time, row FROM records WHERE ${matching.sql})
      WHERE (time, row) <= (?, ?) ORDER BY time DESC, row DESC LIMIT ${CANDIDATES_AT_ONCE}`;
    return store.all<Cursor>(sql, ...time.values, ...matching.values, from.time, from.row);
  };

  const readable = (places: Cursor[], caller: Account, scope: string | undefined): Page['items'] => {
    const rows = where('row IN (SELECT value FROM json_each(?))', JSON.stringify(places.map(({ row }) => row)));
    const records = live.select(rows, Infinity, ({ access }) => live.mayRead(caller, access, scope));
    const byRow = new Map(records.map((record) => [record.row, record]));
    return places.flatMap((place) => {
      const record = byRow.get(place.row);
      return record ? [{ ...place, record }] : [];
    });
  };

  return {
    pageSize: () => BATCH_LIMIT,

    readCursor({ nextTime, nextRow = String(NEWEST.row) }) {
      if (nextTime === undefined) return undefined;
      if (!/^\d{1,16}$/.test(nextRow)) throw badValue('nextRow', nextRow, 'the number that nextQuery gave');
      // The specification's example has a colon before the milliseconds.
      return { time: live.readTime('nextTime', nextTime.replace(/(?<=T[\d:]{8}):(?=\d)/, '.')), row: Number(nextRow) };
    },

    pageOf(listing, caller) {
      const size = live.pageSize();
      const items: Page['items'] = [];
      for (let from: Cursor | undefined = listing.cursor ?? NEWEST; from && items.length <= size;) {
        const places = candidates(listing, from);
        items.push(...readable(places, caller, listing.query.scope));
        const last: Cursor | undefined = places[CANDIDATES_AT_ONCE - 1];
        from = last && { time: last.time, row: last.row - 1 };
      }
      return { items: items.slice(0, size), next: items[size] };
    },

    nextQueryOf({ url }, { period }, { time, row }) {
      const kept = [...url.searchParams].filter(([name]) => name && !/^next(time|row)$/i.test(name.trim()));
      const query = new URLSearchParams(kept);
      // A default period is pinned, so that it does not slide while the consumer reads.
      if (!kept.some(([name]) => /^start$/i.test(name.trim()))) query.set('start', toMillisecond(period.from) ?? '');
      query.set('nextTime', toMillisecond(time) ?? '');
      query.set('nextRow', String(row));
      return new URL(`?${query.toString()}`, url);
    },

    attributesOf: (call, listing, { items, next }) => ({
      pageElements: items.length,
      query: call.url.href,
      nextQuery: next && live.nextQueryOf(call, listing, next).href,
      pageStart: toMillisecond(items.at(-1)?.time),
      pageEnd: toMillisecond(items[0]?.time),
    }),

    sendPage(call, listing, page) {
      const attributes = live.attributesOf(call, listing, page);
      const matches = page.items.map(({ record }) => ({ record, track: listing.trackOf(record) }));
      const records = (): string[] => matches.map((match) => live.writeRecord(match));
      const asKml = live.wantsKml(call);
      const response = asKml
        ? live.kmlOf(matches)
        : live.sendList((items) => element(RECORDSET, { ...attributes }, items), records(), XML_TYPE);
      response.headers.set('Vary', 'Accept');
      if (asKml && attributes.nextQuery) response.headers.set('Link', `<${attributes.nextQuery}>; rel="next"`);
      return response;
    },
  };
}
