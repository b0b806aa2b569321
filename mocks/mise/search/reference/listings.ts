/** What a search and a position search ask for, in the later edition. */
import type { RecordType } from '../../../../formats/mise/namespaces.js';
import { DAY } from '../../../../formats/time.js';
import type { MockContext } from '../../../host/definition.js';
import { spansOf } from './matching.js';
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
import type { Parts } from '../../parts.js';
import { required, type Values } from '../../core/request.js';
import { joined, where, type Condition } from '../../core/tables.js';
import type { Listing } from './paging.js';

export interface ListingParts {
  defaultPeriod(): Period;
  /** The criteria that count, of those that were given. */
  governing(criteria: Criterion[]): Criterion[];
  searchListing(type: RecordType, values: Values): Listing;
  positionListing(values: Values): Listing;
  /** The positions that a record was published with. */
  baseTrack(record: StoredRecord): Fix[];
  /** The positions inside a box during a period, newest first. */
  fixesWithin(record: StoredRecord, box: Box, period: Period): Fix[];
}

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

export function listings({ store }: MockContext, live: Parts): ListingParts {
  const periodOf = (values: Values): Period => {
    const period = live.readPeriod(values) ?? live.defaultPeriod();
    return values.end && !values.start ? { ...period, from: period.to - DAY } : period;
  };

  return {
    defaultPeriod: () => ({ from: live.now() - DAY, to: live.now() }),

    governing: (criteria) =>
      criteria.some(({ kind }) => kind === 'box')
        ? criteria.filter(({ kind }) => kind !== 'term' && kind !== 'time')
        : criteria,

    searchListing(type, values) {
      const period = periodOf(values);
      const query = live.readQuery(type, { ...values, start: undefined, end: undefined });
      const criteria = live.governing([...query.criteria, { kind: 'updated', name: 'start/end', period }]);
      return {
        query: { ...query, criteria },
        period,
        time: where('updated'),
        cursor: live.readCursor(values),
        trackOf: (record) => live.baseTrack(record),
      };
    },

    positionListing(values) {
      // In the specification's links to later pages, nextTime takes the place of end.
      const cursor = live.readCursor(values);
      const window = { ...values, end: values.end ?? (cursor && new Date(cursor.time).toISOString()) };
      for (const name of ['start', 'end', ...BOX_PARAMETERS]) required(window, name);
      const [period, box] = [live.readPeriod(window) ?? ALWAYS, live.readBox(values) ?? GLOBE];
      const criteria: Query['criteria'] = [{ kind: 'box', name: 'box', box, period }];
      return {
        query: { type: 'pos', criteria, num: 0, scope: values.Scope },
        period,
        time: latestTimeWithin(box, period),
        cursor,
        trackOf: (record) => live.fixesWithin(record, box, period),
      };
    },

    baseTrack(record) {
      const length = 'SELECT value FROM terms WHERE record = ? AND name = ?';
      const first = `SELECT time, lat, lng, xml FROM positions WHERE record = ? ORDER BY id LIMIT ifnull((${length}), -1)`;
      return store.all<Fix>(first, record.row, record.row, BASE_LENGTH);
    },

    fixesWithin: (record, box, period) =>
      live
        .latestFixes(record, period)
        .filter(({ lat }) => lat !== null && lat >= box.south && lat <= box.north)
        .filter(({ lng }) => spansOf(box).some(([west, east]) => lng !== null && lng >= west && lng <= east)),
  };
}
