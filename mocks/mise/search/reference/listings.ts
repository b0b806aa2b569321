/** What a search and a position search ask for, in the later edition. */
import type { RecordType } from '../../../../formats/mise/namespaces.js';
import { DAY } from '../../../../formats/time.js';
import type { Core } from '../../core/index.js';
import {
  ALWAYS,
  type Box,
  type Criterion,
  type Fix,
  type Period,
  type Query,
  type StoredRecord,
} from '../../core/model.js';
import { BOX_PARAMETERS } from '../../core/parameters.js';
import { required, type Values } from '../../core/request.js';
import { joined, where, type Condition } from '../../core/tables.js';
import { spansOf } from './matching.js';
import type { Listing, Paging } from './paging.js';
import type { Queries } from './query.js';

/** The name of the term that holds how many positions a record was published with. No parameter has it. */
export const BASE_LENGTH = 'base-length';
const GLOBE: Box = { north: 90, west: -180, south: -90, east: 180 };

function latestTimeWithin(box: Box, { from, to }: Period): Condition {
  const spans = spansOf(box).map((span) => where('lng BETWEEN ? AND ?', ...span));
  const { sql, values } = joined('AND', [
    where('record = records.row AND time BETWEEN ? AND ? AND lat BETWEEN ? AND ?', from, to, box.south, box.north),
    joined('OR', spans),
  ]);
  return where(`SELECT max(time) FROM positions WHERE ${sql}`, ...values);
}

export class Listings {
  constructor(
    private readonly core: Core,
    private readonly queries: Queries,
    private readonly paging: Paging,
  ) {}

  defaultPeriod(): Period {
    return { from: this.core.clock.now() - DAY, to: this.core.clock.now() };
  }

  /** The criteria that count, of those that were given. */
  governing(criteria: Criterion[]): Criterion[] {
    return criteria.some(({ kind }) => kind === 'box')
      ? criteria.filter(({ kind }) => kind !== 'term' && kind !== 'time')
      : criteria;
  }

  searchListing(type: RecordType, values: Values): Listing {
    const period = this.#periodOf(values);
    const query = this.queries.readQuery(type, { ...values, start: undefined, end: undefined });
    const criteria = this.governing([...query.criteria, { kind: 'updated', name: 'start/end', period }]);
    return {
      query: { ...query, criteria },
      period,
      time: where('updated'),
      cursor: this.paging.readCursor(values),
      trackOf: (record) => this.baseTrack(record),
    };
  }

  positionListing(values: Values): Listing {
    // In the specification's links to later pages, nextTime takes the place of end.
    const cursor = this.paging.readCursor(values);
    const window = { ...values, end: values.end ?? (cursor && new Date(cursor.time).toISOString()) };
    for (const name of ['start', 'end', ...BOX_PARAMETERS]) required(window, name);
    const [period, box] = [this.queries.readPeriod(window) ?? ALWAYS, this.queries.readBox(values) ?? GLOBE];
    const criteria: Query['criteria'] = [{ kind: 'box', name: 'box', box, period }];
    return {
      query: { type: 'pos', criteria, num: 0, scope: values.Scope },
      period,
      time: latestTimeWithin(box, period),
      cursor,
      trackOf: (record) => this.fixesWithin(record, box, period),
    };
  }

  /** The positions that a record was published with. */
  baseTrack(record: StoredRecord): Fix[] {
    const length = 'SELECT value FROM terms WHERE record = ? AND name = ?';
    const first = `SELECT time, lat, lng, xml FROM positions WHERE record = ? ORDER BY id LIMIT ifnull((${length}), -1)`;
    return this.core.store.all<Fix>(first, record.row, record.row, BASE_LENGTH);
  }

  /** The positions inside a box during a period, newest first. */
  fixesWithin(record: StoredRecord, box: Box, period: Period): Fix[] {
    return this.core.repository
      .latestFixes(record, period)
      .filter(({ lat }) => lat !== null && lat >= box.south && lat <= box.north)
      .filter(({ lng }) => spansOf(box).some(([west, east]) => lng !== null && lng >= west && lng <= east));
  }

  #periodOf(values: Values): Period {
    const period = this.queries.readPeriod(values) ?? this.defaultPeriod();
    return values.end && !values.start ? { ...period, from: period.to - DAY } : period;
  }
}
