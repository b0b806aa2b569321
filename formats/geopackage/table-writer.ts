import type Database from 'libsql';
import { envelopeOf } from './geometry.js';
import { DATA_TYPE, type Envelope, type Feature, GEOMETRY_TYPES, type Layer, type Value } from './model.js';
import { RTREE_EXTENSION, rtreeName, rtreeTriggers } from './schema.js';
import { literal, quoted, sameName } from './sqlite.js';

const BATCH_ROWS = 64;
const MAX_PARAMETERS = 32_000;

interface Column {
  name: string;
  isText: boolean;
}

/** One layer of a package that is being written, with its spatial index. */
export class TableWriter {
  private readonly key: string;
  private readonly statements = new Map<string, Database.Statement>();
  /** The columns that have had a value so far. Most never do, and binding nulls would be most of the work. */
  private readonly used: Column[] = [];
  private readonly unused: Map<string, Column>;
  private readonly extent: Envelope = [Infinity, Infinity, -Infinity, -Infinity];
  private lastId = 0;

  constructor(
    private readonly database: Database.Database,
    private readonly layer: Layer,
  ) {
    let key = layer.keyColumn ?? 'fid';
    while (layer.columns.some((column) => sameName(column.name, key))) key += '_';
    this.key = key;
    this.unused = new Map(layer.columns.map(({ name, type }) => [name, { name, isText: /^TEXT/i.test(type) }]));
    this.create();
  }

  insert(features: Iterable<Feature>): void {
    let batch: Feature[] = [];
    const size = Math.min(BATCH_ROWS, Math.floor(MAX_PARAMETERS / (this.layer.columns.length + 2)));
    for (const feature of features) {
      if (batch.push(feature) < size) continue;
      this.write(batch);
      batch = [];
    }
    for (const feature of batch) this.write([feature]);
  }

  /** The triggers come last, because they call functions that only a GIS provides. */
  finish(): void {
    const { name, geometry } = this.layer;
    if (!geometry) return;
    this.database.exec(rtreeTriggers(name, geometry.column, this.key));
    if (!this.extent.every(Number.isFinite)) return;
    this.database
      .prepare('UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ? WHERE table_name = ?')
      .run([...this.extent, name]);
  }

  private create(): void {
    const { name, columns, geometry } = this.layer;
    // A type cannot be quoted, so only the standard's own are let into the SQL.
    const odd = columns.find((column) => !DATA_TYPE.test(column.type));
    if (odd) throw new Error(`${name}.${odd.name} has the unknown type "${odd.type}"`);
    if (geometry && !GEOMETRY_TYPES.includes(geometry.type.toUpperCase())) {
      throw new Error(`${name} has the unknown geometry type "${geometry.type}"`);
    }
    const definitions = [
      `${quoted(this.key)} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL`,
      ...(geometry ? [`${quoted(geometry.column)} ${geometry.type.toUpperCase()}`] : []),
      ...columns.map((column) => `${quoted(column.name)} ${column.type}${column.notNull ? ' NOT NULL' : ''}`),
    ];
    const [table, srs] = [literal(name), geometry ? Number(geometry.srsId) : 'NULL'];
    this.database.exec(`CREATE TABLE gpkg.${quoted(name)} (${definitions.join(', ')});
      INSERT INTO gpkg_contents (table_name, identifier, data_type, srs_id)
        VALUES (${table}, ${table}, '${geometry ? 'features' : 'attributes'}', ${srs})`);
    if (!geometry) return;
    const column = literal(geometry.column);
    this.database.exec(`
      INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES ('EPSG:${srs}', ${srs}, 'EPSG', ${srs}, 'undefined', NULL);
      INSERT INTO gpkg_geometry_columns
        VALUES (${table}, ${column}, '${geometry.type.toUpperCase()}', ${srs}, ${Number(geometry.z)}, 0);
      INSERT INTO gpkg_extensions VALUES
        (${table}, ${column}, '${RTREE_EXTENSION}', 'http://www.geopackage.org/spec120/#extension_rtree', 'write-only');
      CREATE VIRTUAL TABLE gpkg.${quoted(rtreeName(name, geometry.column))} USING rtree(id, minx, maxx, miny, maxy)`);
  }

  private noteUsed(properties: Feature['properties']): void {
    for (const name in properties) {
      const column = properties[name] === null ? undefined : this.unused.get(name);
      if (!column) continue;
      this.unused.delete(name);
      this.used.push(column);
    }
  }

  private write(features: Feature[]): void {
    const { name, geometry } = this.layer;
    for (const { properties } of features) this.noteUsed(properties);
    const values: Value[] = [];
    const boxes: number[] = [];
    for (const feature of features) {
      values.push(++this.lastId);
      for (const column of this.used) {
        const value = valueOf(feature.properties, column.name);
        // The driver binds every number as a real, which a text column would store as "7.0".
        values.push(column.isText && typeof value === 'number' ? String(value) : value);
      }
      if (!geometry) continue;
      values.push(feature.geometry ?? null);
      const envelope = feature.geometry && envelopeOf(feature.geometry);
      if (!envelope?.every(Number.isFinite)) continue;
      const [minX, minY, maxX, maxY] = envelope;
      boxes.push(this.lastId, minX, maxX, minY, maxY);
      this.extent[0] = Math.min(this.extent[0], minX);
      this.extent[1] = Math.min(this.extent[1], minY);
      this.extent[2] = Math.max(this.extent[2], maxX);
      this.extent[3] = Math.max(this.extent[3], maxY);
    }
    this.run(
      name,
      [this.key, ...this.used.map((column) => column.name), ...(geometry ? [geometry.column] : [])],
      values,
    );
    if (geometry) this.run(rtreeName(name, geometry.column), ['id', 'minx', 'maxx', 'miny', 'maxy'], boxes);
  }

  private run(table: string, columns: string[], values: Value[]): void {
    if (values.length === 0) return;
    const shape = `${columns.length} ${values.length} ${table}`;
    let statement = this.statements.get(shape);
    if (!statement) {
      const rows = Array<string>(values.length / columns.length).fill(`(${columns.map(() => '?').join()})`);
      // OR FAIL spares SQLite a statement journal; after an error the whole file is discarded anyway.
      const into = `INSERT OR FAIL INTO ${quoted(table)} (${columns.map(quoted).join()})`;
      statement = this.database.prepare(`${into} VALUES ${rows.join()}`);
      this.statements.set(shape, statement);
    }
    statement.run(values);
  }
}

/** Null for an absent property, even one called `constructor`. Any other kind of value would crash the driver. */
function valueOf(properties: Record<string, Value>, name: string): Value {
  const value = properties[name] ?? null;
  if (value === null || typeof value === 'string' || typeof value === 'number' || Buffer.isBuffer(value)) return value;
  if (!Object.hasOwn(properties, name)) return null;
  throw new Error(`the value of ${name} is not text, a number or bytes`);
}
