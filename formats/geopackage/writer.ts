import { rmSync } from 'node:fs';
import type Database from 'libsql';
import { InputError, messageOf } from '../errors.js';
import { type Feature, GeoPackageError, type Layer } from './model.js';
import { EMPTY_PACKAGE } from './schema.js';
import { attach, detach } from './sqlite.js';
import { TableWriter } from './table-writer.js';

/** Writes a new GeoPackage, replacing any file at the path. After an error no file is left. */
export class GeoPackageWriter {
  private readonly database: Database.Database;
  private readonly tables = new Map<string, TableWriter>();

  constructor(private readonly path: string) {
    try {
      rmSync(path, { force: true });
      this.database = attach(path, 'mode=rwc');
    } catch (error) {
      throw this.failure(error);
    }
    this.attempt(() =>
      this.database.exec(`PRAGMA gpkg.journal_mode = OFF; PRAGMA gpkg.synchronous = OFF; PRAGMA foreign_keys = OFF;
        PRAGMA gpkg.cache_size = -32000; BEGIN; ${EMPTY_PACKAGE}`),
    );
  }

  addLayer(layer: Layer): void {
    this.attempt(() => this.tables.set(layer.name, new TableWriter(this.database, layer)));
  }

  /** Properties that are not columns of the layer are left out. */
  insert(layerName: string, features: Iterable<Feature>): void {
    this.attempt(() => {
      const table = this.tables.get(layerName);
      if (!table) throw new Error(`it has no layer ${layerName}`);
      table.insert(features);
    });
  }

  close(): void {
    if (!this.database.open) return;
    this.attempt(() => {
      for (const table of this.tables.values()) table.finish();
      this.database.exec('COMMIT');
    });
    detach(this.database);
  }

  /** Gives up an unfinished file. After `close` it does nothing. */
  discard(): void {
    if (!this.database.open) return;
    try {
      if (this.database.inTransaction) this.database.exec('COMMIT'); // With no journal, a rollback is undefined.
    } catch {
      // The file is removed in any case.
    }
    detach(this.database);
    rmSync(this.path, { force: true });
  }

  private attempt(work: () => unknown): void {
    if (!this.database.open) throw this.failure('it has been closed');
    try {
      work();
    } catch (error) {
      this.discard();
      throw error instanceof InputError ? error : this.failure(error);
    }
  }

  private failure(cause: unknown): GeoPackageError {
    return new GeoPackageError(`Cannot write the GeoPackage ${this.path}: ${messageOf(cause)}.`, { cause });
  }
}

export function writeGeoPackage(path: string, layers: { layer: Layer; features: Iterable<Feature> }[]): void {
  const writer = new GeoPackageWriter(path);
  for (const { layer, features } of layers) {
    writer.addLayer(layer);
    writer.insert(layer.name, features);
  }
  writer.close();
}
