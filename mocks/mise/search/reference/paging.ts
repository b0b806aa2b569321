/** Cuts a result into pages by time, newest first, and writes a page as a recordset. */
import { element } from '../../../../formats/xml/index.js';
import type { Account } from '../../core/accounts.js';
import { BATCH_LIMIT, RECORDSET } from '../../core/documents.js';
import type { Core } from '../../core/index.js';
import { ALWAYS, type Call, type Fix, type Period, type Query, type StoredRecord } from '../../core/model.js';
import { XML_TYPE } from '../../core/replies.js';
import { badValue, type Values } from '../../core/request.js';
import { where, type Condition } from '../../core/tables.js';
import type { Feeds } from './feed.js';
import type { Matching } from './matching.js';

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

export const CURSOR_PARAMETERS = ['nextTime', 'nextRow'];
const NEWEST: Cursor = { time: ALWAYS.to, row: Number.MAX_SAFE_INTEGER };
const CANDIDATES_AT_ONCE = 500;

const toMillisecond = (instant: number | undefined): string | undefined =>
  instant === undefined ? undefined : new Date(instant).toISOString();

export class Paging {
  constructor(
    private readonly core: Core,
    private readonly matching: Matching,
    private readonly feeds: Feeds,
  ) {}

  pageSize(): number {
    return BATCH_LIMIT;
  }

  readCursor({ nextTime, nextRow = String(NEWEST.row) }: Values): Cursor | undefined {
    if (nextTime === undefined) return undefined;
    if (!/^\d{1,16}$/.test(nextRow)) throw badValue('nextRow', nextRow, 'the number that nextQuery gave');
    // The specification's example has a colon before the milliseconds.
    return {
      time: this.core.requests.readTime('nextTime', nextTime.replace(/(?<=T[\d:]{8}):(?=\d)/, '.')),
      row: Number(nextRow),
    };
  }

  pageOf(listing: Listing, caller: Account): Page {
    const size = this.pageSize();
    const items: Page['items'] = [];
    for (let from: Cursor | undefined = listing.cursor ?? NEWEST; from && items.length <= size;) {
      const places = this.#candidates(listing, from);
      items.push(...this.#readable(places, caller, listing.query.scope));
      const last: Cursor | undefined = places[CANDIDATES_AT_ONCE - 1];
      from = last && { time: last.time, row: last.row - 1 };
    }
    return { items: items.slice(0, size), next: items[size] };
  }

  nextQueryOf({ url }: Call, { period }: Listing, { time, row }: Cursor): URL {
    const kept = [...url.searchParams].filter(([name]) => name && !/^next(time|row)$/i.test(name.trim()));
    const query = new URLSearchParams(kept);
    // A default period is pinned, so that it does not slide while the consumer reads.
    if (!kept.some(([name]) => /^start$/i.test(name.trim()))) query.set('start', toMillisecond(period.from) ?? '');
    query.set('nextTime', toMillisecond(time) ?? '');
    query.set('nextRow', String(row));
    return new URL(`?${query.toString()}`, url);
  }

  attributesOf(call: Call, listing: Listing, { items, next }: Page): PageAttributes {
    return {
      pageElements: items.length,
      query: call.url.href,
      nextQuery: next && this.nextQueryOf(call, listing, next).href,
      pageStart: toMillisecond(items.at(-1)?.time),
      pageEnd: toMillisecond(items[0]?.time),
    };
  }

  sendPage(call: Call, listing: Listing, page: Page): Response {
    const attributes = this.attributesOf(call, listing, page);
    const matches = page.items.map(({ record }) => ({ record, track: listing.trackOf(record) }));
    const records = (): string[] => matches.map((match) => this.core.records.writeRecord(match));
    const asKml = this.feeds.wantsKml(call);
    const response = asKml
      ? this.feeds.kmlOf(matches)
      : this.feeds.sendList((items) => element(RECORDSET, { ...attributes }, items), records(), XML_TYPE);
    response.headers.set('Vary', 'Accept');
    if (asKml && attributes.nextQuery) response.headers.set('Link', `<${attributes.nextQuery}>; rel="next"`);
    return response;
  }

  #candidates({ query, time }: Listing, from: Cursor): Cursor[] {
    const matching = this.matching.conditionOf(query);
    const sql = `SELECT * FROM (SELECT (${time.sql}) AS time, row FROM records WHERE ${matching.sql})
      WHERE (time, row) <= (?, ?) ORDER BY time DESC, row DESC LIMIT ${CANDIDATES_AT_ONCE}`;
    return this.core.store.all<Cursor>(sql, ...time.values, ...matching.values, from.time, from.row);
  }

  #readable(places: Cursor[], caller: Account, scope: string | undefined): Page['items'] {
    const rows = where('row IN (SELECT value FROM json_each(?))', JSON.stringify(places.map(({ row }) => row)));
    const records = this.core.repository.select(rows, Infinity, ({ access }) =>
      this.core.entitlement.mayRead(caller, access, scope),
    );
    const byRow = new Map(records.map((record) => [record.row, record]));
    return places.flatMap((place) => {
      const record = byRow.get(place.row);
      return record ? [{ ...place, record }] : [];
    });
  }
}
