import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Feature } from '../../../../formats/geopackage/model.js';
import { GeoPackageWriter } from '../../../../formats/geopackage/writer.js';
import { REQUIRED_LAYERS, standardLayer } from '../../../../formats/nena/layers.js';
import type { FileCache } from './file-cache.js';
import type { Ledger } from '../../core/ledger.js';
import {
  isGap,
  mapFeatures,
  type Change,
  type Format,
  type Operation,
  type Parcel,
  type Table,
  type Transaction,
} from './model.js';
import type { Parts } from '../../parts.js';

export interface PackagingParts {
  deltaOf(transaction: Transaction): Table<Change>[];
  /** The whole database, just after the transaction with that number. */
  stateAt(number: number): Table[];
  markerColumn(): string;
  markerOf(operation: Operation): string | number | null;
  /** What a suite must be told to read the markers. It goes into the mock's target.json. */
  markerSettings(): object;
  /** Adds the column that says what was done to each feature. */
  marked(table: Table<Change>): Table;
  /** Turns the stored tables into those that clients see. */
  published(tables: Table[]): Table[];
  writePackage(path: string, tables: Table[], format: Format, signal: AbortSignal): Promise<void>;
  /** Tables as a file. The key names content that never changes, so the file is made once. */
  packaged(key: string, tables: () => Table[], format: Format): Parcel;
  deltaPackage(transaction: Transaction, format: Format): Parcel;
  snapshotPackage(number: number, format: Format): Parcel;
}

/** How many features are written before other requests get a turn. */
const BATCH = 500;

export function packaging(live: Parts, ledger: Ledger, files: FileCache): PackagingParts {
  return {
    deltaOf(transaction) {
      // A GeoPackage should have a table, so a gap has empty ones.
      const names = isGap(transaction) ? REQUIRED_LAYERS : transaction.items.map(({ itemName }) => itemName);
      return names.map((name) => ({ layer: standardLayer(name), features: ledger.changes(name, transaction.number) }));
    },

    stateAt(number) {
      const used = ledger.log.flatMap((each) =>
        each.number <= number ? each.items.map(({ itemName }) => itemName) : [],
      );
      const names = [...new Set([...REQUIRED_LAYERS, ...used])];
      return names.map((name) => ({ layer: standardLayer(name), features: ledger.state(name, number) }));
    },

    markerColumn: () => 'TransactionType',

    markerOf: (operation) => operation,

    markerSettings: () => ({}),

    marked({ layer, features }) {
      const name = live.markerColumn();
      const type = typeof live.markerOf('Insert') === 'number' ? 'INTEGER' : 'TEXT';
      return mapFeatures(
        { layer: { ...layer, columns: [...layer.columns, { name, type }] }, features },
        ({ operation, properties, geometry }) => ({
          geometry,
          properties: { ...properties, [name]: live.markerOf(operation) },
        }),
      );
    },

    published: (tables) => tables,

    async writePackage(path, tables, _format, signal) {
      const writer = new GeoPackageWriter(path);
      try {
        for (const { layer, features } of tables) {
          writer.addLayer(layer);
          const batch: Feature[] = [];
          for (const feature of features) {
            if (batch.push(feature) < BATCH) continue;
            writer.insert(layer.name, batch.splice(0));
            await nextTurn(undefined, { signal });
          }
          writer.insert(layer.name, batch);
        }
        writer.close();
      } finally {
        writer.discard();
      }
    },

    packaged: (key, tables, format) => ({
      name: `${key}.${format.extension}`,
      mediaType: format.mediaType,
      content: files.read(`${key}.${format.extension}`, (path, signal) =>
        live.writePackage(path, live.published(tables()), format, signal),
      ),
    }),

    deltaPackage: (transaction, format) => ({
      ...live.packaged(
        `delta-${transaction.number}`,
        () => live.deltaOf(transaction).map((table) => live.marked(table)),
        format,
      ),
      name: `${live.idOf(transaction)}.${format.extension}`,
    }),

    snapshotPackage: (number, format) => ({
      ...live.packaged(`snapshot-${number}`, () => live.stateAt(number), format),
      name: `snapshot.${format.extension}`,
    }),
  };
}
