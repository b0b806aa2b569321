/** The records in SQLite. */
import type { Clock } from '../../host/clock.js';
import type { Store } from '../../host/store.js';
import type { Access, Fix, NewRecord, Period, RecordKey, StoredRecord } from './model.js';
import { joined, where, type Condition } from './tables.js';

type Row = Omit<StoredRecord, 'access'> & { access: string };

const FIXES = 'SELECT time, lat, lng, xml FROM positions WHERE record = ?';
const PAGE = 500;

export class Repository {
  constructor(
    private readonly clock: Clock,
    private readonly store: Store,
  ) {}

  identity({ type, entityId, recordId }: RecordKey): Condition {
    return where('recordId = ? AND entityId = ? AND type = ?', recordId, entityId, type);
  }

  unexpired(): Condition {
    // The plus keeps SQLite from choosing this index, which nearly every record passes.
    return where('+expires > ?', this.clock.now());
  }

  /** Up to `limit` records that meet the condition and pass the test, the latest published first. */
  select(
    { sql, values }: Condition,
    limit: number,
    test: (record: StoredRecord) => boolean = () => true,
  ): StoredRecord[] {
    const found: StoredRecord[] = [];
    const query = `SELECT * FROM records WHERE (${sql}) AND row < ? ORDER BY row DESC LIMIT ${PAGE}`;
    for (let below = Number.MAX_SAFE_INTEGER; below > 0 && found.length < limit;) {
      const rows = this.store.all<Row>(query, ...values, below);
      found.push(...rows.map((row) => ({ ...row, access: JSON.parse(row.access) as Access })).filter(test));
      below = rows[PAGE - 1]?.row ?? 0;
    }
    return found.slice(0, limit);
  }

  /** The record, unless it has expired. */
  lookUp(key: RecordKey): StoredRecord | undefined {
    return this.select(joined('AND', [this.identity(key), this.unexpired()]), 1)[0];
  }

  /** Every position, in the order of arrival. */
  wholeTrack({ row }: StoredRecord): Fix[] {
    return this.store.all<Fix>(`${FIXES} ORDER BY id`, row);
  }

  /** The latest positions of a period, newest first. */
  latestFixes({ row }: StoredRecord, { from, to }: Period, count = -1): Fix[] {
    return this.store.all<Fix>(
      `${FIXES} AND time BETWEEN ? AND ? ORDER BY time DESC, id DESC LIMIT ?`,
      row,
      from,
      to,
      count,
    );
  }

  saveBatch(batch: readonly NewRecord[]): void {
    this.store.transaction(() => {
      for (const record of batch) this.saveRecord(record);
      this.purgeExpired();
    });
  }

  /** Creates a record, or replaces all of it. */
  saveRecord(record: NewRecord): void {
    const { type, entityId, recordId, title, access, updated, expires, opening, closing } = record;
    const values = [type, entityId, recordId, title, JSON.stringify(access), updated, expires, opening, closing];
    this.store.transaction(() => {
      this.removeWhere(this.identity(record));
      const insert = 'INSERT INTO records VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING row';
      const { row } = this.store.get(insert, ...values) as { row: number };
      const terms = 'INSERT OR IGNORE INTO terms SELECT ?, value ->> 0, value ->> 1 FROM json_each(?)';
      this.store.run(terms, row, JSON.stringify(record.terms.map(({ name, value }) => [name, value])));
      this.#insertFixes(row, record.track);
    });
  }

  appendFixes(record: StoredRecord, fixes: readonly Fix[]): void {
    this.store.transaction(() => {
      this.#insertFixes(record.row, fixes);
      this.amend(record, { updated: this.clock.now() });
    });
  }

  amend({ row }: StoredRecord, changes: Partial<Pick<StoredRecord, 'updated' | 'expires' | 'opening'>>): void {
    const { updated = null, expires = null, opening = null } = changes;
    const assignments = 'updated = ifnull(?, updated), expires = ifnull(?, expires), opening = ifnull(?, opening)';
    this.store.run(`UPDATE records SET ${assignments} WHERE row = ?`, updated, expires, opening, row);
  }

  removeRecord(key: RecordKey): void {
    this.removeWhere(this.identity(key));
  }

  removeWhere({ sql, values }: Condition): void {
    this.store.run(`DELETE FROM records WHERE ${sql}`, ...values);
  }

  purgeExpired(): void {
    // A clock that was moved forward may be moved back, and must then find the data as it was.
    this.removeWhere(where('expires <= ?', Math.min(Date.now(), this.clock.now())));
  }

  #insertFixes(row: number, fixes: readonly Fix[]): void {
    for (const { time, lat, lng, xml } of fixes) {
      this.store.run('INSERT INTO positions VALUES (NULL, ?, ?, ?, ?, ?)', row, time, lat, lng, xml);
    }
  }
}
