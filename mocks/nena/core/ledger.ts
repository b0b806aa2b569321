import { InputError } from '../../../formats/errors.js';
import type { Feature, Layer, Value } from '../../../formats/geopackage/model.js';
import type { ModifiedItem } from '../../../formats/nena/api.js';
import { nguidColumn } from '../../../formats/nena/layers.js';
import type { SqlValue, Store } from '../../host/store.js';
import { Atlas } from './atlas.js';
import type { Change, Operation, Table, Transaction } from './model.js';

export interface Edits {
  publish?: readonly Table[];
  delete?: readonly Table[];
}

/** A change with its place in the whole log. */
export interface LoggedChange extends Change {
  /** From 1, in the order in which the changes were made. */
  position: number;
  layer: string;
  transaction: Pick<Transaction, 'number' | 'at'>;
}

export type Heading = 'before' | 'after';

interface Row {
  id: number;
  operation: Operation;
  properties: string;
  geometry: ArrayBuffer | null;
}

const BATCH = 500;
const COUNTS = { Insert: 'insertCount', Update: 'updateCount', Delete: 'deleteCount' } as const;

/** Most of a feature's fields are empty, and need no room. */
function packed(properties: Feature['properties']): string {
  const filled: Feature['properties'] = {};
  for (const name in properties) if (properties[name] !== null) filled[name] = properties[name] as Value;
  return JSON.stringify(filled);
}

function unpacked({ operation, properties, geometry }: Row): Change {
  return {
    operation,
    properties: JSON.parse(properties) as Feature['properties'],
    geometry: geometry ? Buffer.from(geometry) : undefined,
  };
}

/** The primary GIS data and the log of its transactions. The log is also kept in memory, for the lists. */
export class Ledger {
  log: Transaction[];
  readonly atlas: Atlas;
  private readonly store: Store;

  constructor(store: Store) {
    this.store = store;
    this.atlas = new Atlas(store);
    this.atlas.catchUp(); // A store of format 1 has no indexes yet.
    this.log = store
      .all<{ number: number; at: number; items: string }>('SELECT * FROM transactions ORDER BY number')
      .map(({ number, at, items }) => ({ number, at, items: JSON.parse(items) as ModifiedItem[] }));
  }

  /** The number of the newest transaction, or 0. */
  get head(): number {
    return this.log.at(-1)?.number ?? 0;
  }

  /** Applies all of the edits as one transaction, or none. Edits that change nothing make no transaction. */
  apply(edits: Edits, at: number, number = this.head + 1): Transaction | undefined {
    const transaction = this.store.transaction(() => {
      const items = new Map<string, ModifiedItem>();
      const count = (itemName: string, operation: Operation): void => {
        const item = items.get(itemName) ?? { itemName, insertCount: 0, updateCount: 0, deleteCount: 0 };
        item[COUNTS[operation]]++;
        items.set(itemName, item);
      };
      for (const { layer, features } of edits.publish ?? []) {
        for (const feature of features) count(layer.name, this.put(layer, feature, number));
      }
      for (const { layer, features } of edits.delete ?? []) {
        for (const feature of features) if (this.remove(layer, feature, number)) count(layer.name, 'Delete');
      }
      this.atlas.catchUp();
      return items.size > 0 ? this.record({ number, at, items: [...items.values()] }) : undefined;
    });
    if (transaction) this.log.push(transaction);
    return transaction;
  }

  /** Uses up a number, as a transaction that was rolled back does. */
  leaveGap(at: number): void {
    this.log.push(this.record({ number: this.head + 1, at, items: [] }));
  }

  /** Keeps the log in the order of time when the clock goes back. */
  dateNoLaterThan(time: number): void {
    this.store.run('UPDATE transactions SET at = ? WHERE at > ?', time, time);
    for (const transaction of this.log) transaction.at = Math.min(transaction.at, time);
  }

  changes(layer: string, number: number): Iterable<Change> {
    return this.read('versions_by_transaction', 'born = ? AND layer = ?', number, layer);
  }

  /** The features as they were just after that transaction. */
  state(layer: string, number: number): Iterable<Change> {
    return this.read(
      'versions_by_layer',
      'layer = ? AND born <= ? AND (died IS NULL OR died > ?)',
      layer,
      number,
      number,
    );
  }

  /** The position of the newest change, or 0. */
  get lastPosition(): number {
    return this.store.all<{ id: number | null }>('SELECT max(id) AS id FROM versions')[0]?.id ?? 0;
  }

  /** The changes on one side of a position, nearest first. Each is read by its key, however large its transaction. */
  *changesFrom(position: number, heading: Heading): Iterable<LoggedChange> {
    const sql = `SELECT id, layer, operation, properties, geometry, number, at FROM versions CROSS JOIN transactions
                 WHERE number = born AND ${heading === 'after' ? 'id > ? ORDER BY id' : 'id < ? ORDER BY id DESC'} LIMIT 1`;
    for (let from = position; ;) {
      const [row] = this.store.all<Row & { layer: string; number: number; at: number }>(sql, from);
      if (!row) return;
      yield { ...unpacked(row), position: row.id, layer: row.layer, transaction: { number: row.number, at: row.at } };
      from = row.id;
    }
  }

  clear(): void {
    this.store.transaction(() => {
      for (const table of ['versions', 'transactions']) this.store.run(`DELETE FROM ${table}`);
      this.atlas.clear();
    });
    this.log = [];
  }

  private record(transaction: Transaction): Transaction {
    const { number, at, items } = transaction;
    this.store.run('INSERT INTO transactions VALUES (?, ?, ?)', number, at, JSON.stringify(items));
    return transaction;
  }

  private put(layer: Layer, { properties, geometry }: Feature, number: number): Operation {
    const nguid = String(properties[nguidColumn(layer) ?? '']);
    const row = [layer.name, nguid, number, packed(properties), geometry ?? null];
    const insert = `INSERT OR IGNORE INTO versions (layer, nguid, born, properties, geometry, operation) VALUES (?, ?, ?, ?, ?, ?)`;
    if (this.store.run(insert, ...row, 'Insert') > 0) return 'Insert';
    if (!this.retire(layer, nguid, number)) {
      throw new InputError(`Layer ${layer.name}, feature ${nguid}, field NGUID: it is in the upload twice.`);
    }
    this.store.run(insert, ...row, 'Update');
    return 'Update';
  }

  /** The deletion is a version too, with the feature's last state, and is never current. */
  private remove(layer: Layer, { properties }: Feature, number: number): boolean {
    const nguid = String(properties[nguidColumn(layer) ?? '']);
    this.store.run(
      `INSERT INTO versions (layer, nguid, born, died, operation, properties, geometry)
       SELECT layer, nguid, ?1, ?1, 'Delete', properties, geometry FROM versions
       WHERE layer = ?2 AND nguid = ?3 AND died IS NULL AND born < ?1`,
      number,
      layer.name,
      nguid,
    );
    return this.retire(layer, nguid, number);
  }

  private retire(layer: Layer, nguid: string, number: number): boolean {
    const sql = 'UPDATE versions SET died = ?1 WHERE layer = ?2 AND nguid = ?3 AND died IS NULL AND born < ?1';
    return this.store.run(sql, number, layer.name, nguid) > 0;
  }

  /** No cursor stays open between batches, so the store is free for others meanwhile. */
  private *read(index: string, condition: string, ...values: SqlValue[]): Iterable<Change> {
    const sql = `SELECT id, operation, properties, geometry FROM versions INDEXED BY ${index}
                 WHERE ${condition} AND id > ? ORDER BY id LIMIT ${BATCH}`;
    for (let after: number | undefined = 0; after !== undefined;) {
      const rows: Row[] = this.store.all<Row>(sql, ...values, after);
      yield* rows.map(unpacked);
      after = rows[BATCH - 1]?.id;
    }
  }
}
