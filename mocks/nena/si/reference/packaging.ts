import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Feature } from '../../../../formats/geopackage/model.js';
import { GeoPackageWriter } from '../../../../formats/geopackage/writer.js';
import { standardLayer } from '../../../../formats/nena/layers.js';
import { REQUIRED_LAYERS } from '../../core/layers.js';
import type { Ledger } from '../../core/ledger.js';
import type { Change, Operation, Table, Transaction } from '../../core/model.js';
import type { TransactionIds } from '../../core/transaction-ids.js';
import type { FileCache } from './file-cache.js';
import { isGap, mapFeatures, type Format, type Parcel } from './model.js';

/** How many features are written before other requests get a turn. */
const BATCH = 500;

export class Packaging {
  constructor(
    private readonly ledger: Ledger,
    private readonly ids: TransactionIds,
    private readonly files: FileCache,
  ) {}

  deltaOf(transaction: Transaction): Table<Change>[] {
    // A GeoPackage should have a table, so a gap has empty ones.
    const names = isGap(transaction) ? REQUIRED_LAYERS : transaction.items.map(({ itemName }) => itemName);
    return names.map((name) => ({
      layer: standardLayer(name),
      features: this.ledger.changes(name, transaction.number),
    }));
  }

  /** The whole database, just after the transaction with that number. */
  stateAt(number: number): Table[] {
    const used = this.ledger.log.flatMap((each) =>
      each.number <= number ? each.items.map(({ itemName }) => itemName) : [],
    );
    const names = [...new Set([...REQUIRED_LAYERS, ...used])];
    return names.map((name) => ({ layer: standardLayer(name), features: this.ledger.state(name, number) }));
  }

  markerColumn(): string {
    return 'TransactionType';
  }

  markerOf(operation: Operation): string | number | null {
    return operation;
  }

  /** What a suite must be told to read the markers. It goes into the mock's target.json. */
  markerSettings(): object {
    return {};
  }

  /** Adds the column that says what was done to each feature. */
  marked({ layer, features }: Table<Change>): Table {
    const name = this.markerColumn();
    const type = typeof this.markerOf('Insert') === 'number' ? 'INTEGER' : 'TEXT';
    return mapFeatures(
      { layer: { ...layer, columns: [...layer.columns, { name, type }] }, features },
      ({ operation, properties, geometry }) => ({
        geometry,
        properties: { ...properties, [name]: this.markerOf(operation) },
      }),
    );
  }

  /** Turns the stored tables into those that clients see. */
  published(tables: Table[]): Table[] {
    return tables;
  }

  async writePackage(path: string, tables: Table[], _format: Format, signal: AbortSignal): Promise<void> {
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
  }

  /** Tables as a file. The key names content that never changes, so the file is made once. */
  packaged(key: string, tables: () => Table[], format: Format): Parcel {
    return {
      name: `${key}.${format.extension}`,
      mediaType: format.mediaType,
      content: this.files.read(`${key}.${format.extension}`, (path, signal) =>
        this.writePackage(path, this.published(tables()), format, signal),
      ),
    };
  }

  deltaPackage(transaction: Transaction, format: Format): Parcel {
    return {
      ...this.packaged(
        `delta-${transaction.number}`,
        () => this.deltaOf(transaction).map((table) => this.marked(table)),
        format,
      ),
      name: `${this.ids.idOf(transaction)}.${format.extension}`,
    };
  }

  snapshotPackage(number: number, format: Format): Parcel {
    return {
      ...this.packaged(`snapshot-${number}`, () => this.stateAt(number), format),
      name: `snapshot.${format.extension}`,
    };
  }
}
