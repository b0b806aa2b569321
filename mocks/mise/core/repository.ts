/** The records in SQLite. */
import type { MockContext } from '../../host/definition.js';
import type { Access, Fix, NewRecord, Period, RecordKey, StoredRecord } from './model.js';
import type { Parts } from '../parts.js';
import { joined, where, type Condition } from './tables.js';

export interface RepositoryParts {
  identity(key: RecordKey): Condition;
  unexpired(): Condition;
  /** Up to `limit` records that meet the condition and pass the test, the latest published first. */
  select(condition: Condition, limit: number, test?: (record: StoredRecord) => boolean): StoredRecord[];
  /** The record, unless it has expired. */
  lookUp(key: RecordKey): StoredRecord | undefined;
  /** Every position, in the order of arrival. */
  wholeTrack(record: StoredRecord): Fix[];
  /** The latest positions of a period, newest first. */
  latestFixes(record: StoredRecord, period: Period, count?: number): Fix[];
  saveBatch(batch: readonly NewRecord[]): void;
  /** Creates a record, or replaces all of it. */
  saveRecord(record: NewRecord): void;
  appendFixes(record: StoredRecord, fixes: readonly Fix[]): void;
  amend(record: StoredRecord, changes: Partial<Pick<StoredRecord, 'updated' | 'expires' | 'opening'>>): void;
  removeRecord(key: RecordKey): void;
  removeWhere(condition: Condition): void;
  purgeExpired(): void;
}

type Row = Omit<StoredRecord, 'access'> & { access: string };

const FIXES = 'SELECT time, lat, lng, xml FROM positions WHERE record = ?';
const PAGE = 500;

export function repository({ store }: MockContext, live: Parts): RepositoryParts {
  const insertFixes = (row: number, fixes: readonly Fix[]): void => {
    for (const { time, lat, lng, xml } of fixes) {
      store.run('INSERT INTO positions VALUES (NULL, ?, ?, ?, ?, ?)', row, time, lat, lng, xml);
    }
  };

  return {
    identity: ({ type, entityId, recordId }) =>
      where('recordId = ? AND entityId = ? AND type = ?', recordId, entityId, type),

    // The plus keeps SQLite from choosing this index, which nearly every record passes.
    unexpired: () => where('+expires > ?', live.now()),

    select({ sql, values }, limit, test = () => true) {
      const found: StoredRecord[] = [];
      const query = `SELECT * FROM records WHERE (${sql}) AND row < ? ORDER BY row DESC LIMIT ${PAGE}`;
      for (let below = Number.MAX_SAFE_INTEGER; below > 0 && found.length < limit;) {
        const rows = store.all<Row>(query, ...values, below);
        found.push(...rows.map((row) => ({ ...row, access: JSON.parse(row.access) as Access })).filter(test));
        below = rows[PAGE - 1]?.row ?? 0;
      }
      return found.slice(0, limit);
    },

    lookUp: (key) => live.select(joined('AND', [live.identity(key), live.unexpired()]), 1)[0],

    wholeTrack: ({ row }) => store.all<Fix>(`${FIXES} ORDER BY id`, row),

    latestFixes: ({ row }, { from, to }, count = -1) =>
      store.all<Fix>(`${FIXES} AND time BETWEEN ? AND ? ORDER BY time DESC, id DESC LIMIT ?`, row, from, to, count),

    saveBatch(batch) {
      store.transaction(() => {
        for (const record of batch) live.saveRecord(record);
        live.purgeExpired();
      });
    },

    saveRecord(record) {
      const { type, entityId, recordId, title, access, updated, expires, opening, closing } = record;
      const values = [type, entityId, recordId, title, JSON.stringify(access), updated, expires, opening, closing];
      store.transaction(() => {
        live.removeWhere(live.identity(record));
        const insert = 'INSERT INTO records VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING row';
        const { row } = store.get(insert, ...values) as { row: number };
        const terms = 'INSERT OR IGNORE INTO terms SELECT ?, value ->> 0, value ->> 1 FROM json_each(?)';
        store.run(terms, row, JSON.stringify(record.terms.map(({ name, value }) => [name, value])));
        insertFixes(row, record.track);
      });
    },

    appendFixes(record, fixes) {
      store.transaction(() => {
        insertFixes(record.row, fixes);
        live.amend(record, { updated: live.now() });
      });
    },

    amend({ row }, { updated = null, expires = null, opening = null }) {
      const changes = 'updated = ifnull(?, updated), expires = ifnull(?, expires), opening = ifnull(?, opening)';
      store.run(`UPDATE records SET ${changes} WHERE row = ?`, updated, expires, opening, row);
    },

    removeRecord: (key) => live.removeWhere(live.identity(key)),

    removeWhere: ({ sql, values }) => void store.run(`DELETE FROM records WHERE ${sql}`, ...values),

    // A clock that was moved forward may be moved back, and must then find the data as it was.
    purgeExpired: () => live.removeWhere(where('expires <= ?', Math.min(Date.now(), live.now()))),
  };
}
