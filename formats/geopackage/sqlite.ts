import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { TextDecoder } from 'node:util';
import type Database from 'libsql';
import { messageOf } from '../errors.js';
import { withUserPath } from '../files.js';
import { GeoPackageError, type Value } from './model.js';
import { hazardIn, type PlanStep } from './query-plan.js';

const HEADER_BYTES = 100;
const ENCODING_OFFSET = 56;
const MAX_ARGUMENTS = 100;

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
export const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** SQLite compares names without regard to case. */
export const sameName = (a: unknown, b: unknown): boolean => String(a).toLowerCase() === String(b).toLowerCase();

export function isSqlite(start: Uint8Array): boolean {
  return Buffer.from(start.subarray(0, 16)).toString('latin1') === 'SQLite format 3\0';
}

/** Attaches the file as the schema `gpkg`: the driver's close() waits for garbage collection, but DETACH does not. */
export function attach(path: string, mode: string, encoding = 'utf-8'): Database.Database {
  const Driver = createRequire(import.meta.url)('libsql') as typeof Database;
  const database = new Driver(':memory:');
  database.exec(`PRAGMA encoding = '${encoding}'; ATTACH ${literal(`${pathToFileURL(path).href}?${mode}`)} AS gpkg`);
  return database;
}

export function detach(database: Database.Database): void {
  if (!database.open) return;
  try {
    database.exec('DETACH gpkg');
  } catch {
    // A query that was left half read holds the file until it is collected.
  }
  database.close();
}

/** A view was left unread. The standard allows it, so this is no defect of the file. */
export class CostlyView extends GeoPackageError {}

export interface TableColumn {
  name: string;
  type: string;
  notNull: boolean;
  inKey: boolean;
}

/** A value as a JSON element, with every digit of a real number, and a blob as its hex digits in an array. */
const asJson = (value: string): string =>
  `CASE typeof(${value}) WHEN 'null' THEN NULL WHEN 'real' THEN json(printf('%!.20e', ${value}))
   WHEN 'blob' THEN json_array(hex(${value})) ELSE ${value} END`;

/** Someone else's SQLite file, which is never written to or locked. */
export class SqliteFile {
  readonly header = Buffer.alloc(HEADER_BYTES);
  private readonly database: Database.Database;
  private readonly decoder: TextDecoder;
  private kinds: Map<string, string> | undefined;

  constructor(readonly path: string) {
    try {
      withUserPath(`read ${path}`, () => {
        const file = openSync(path, 'r');
        try {
          readSync(file, this.header);
        } finally {
          closeSync(file);
        }
      });
    } catch (error) {
      throw new GeoPackageError(messageOf(error));
    }
    if (!isSqlite(this.header)) throw this.unreadable('it is not an SQLite 3 database');
    if (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size) {
      throw this.unreadable('some of its data is still in its -wal file; close the program that is editing it');
    }
    const encoding = { 2: 'utf-16le', 3: 'utf-16be' }[this.header.readUInt32BE(ENCODING_OFFSET)] ?? 'utf-8';
    this.decoder = new TextDecoder(encoding);
    try {
      this.database = attach(path, 'mode=ro&immutable=1', encoding);
    } catch (error) {
      throw this.unreadable(messageOf(error));
    }
  }

  /**
   * The values of the SQL expressions for each row of `from`, and last that of `blob`. They cross as bytes of JSON,
   * because the driver aborts the process on text that is not UTF-8, and is slow for each value that it converts.
   */
  *rows(values: string[], from: string, blob?: string): Generator<Value[]> {
    const arrays = [];
    for (let start = 0; start === 0 || start < values.length; start += MAX_ARGUMENTS) {
      arrays.push(
        `json_array(${values
          .slice(start, start + MAX_ARGUMENTS)
          .map(asJson)
          .join()})`,
      );
    }
    const sql = `SELECT CAST(json_array(${arrays.join()}) AS BLOB) a, CAST(${blob ?? 'NULL'} AS BLOB) b FROM ${from}`;
    try {
      if (!this.database.open) throw new Error('it has been closed');
      for (const result of this.database.prepare(sql).raw().iterate([])) {
        const [json, bytes] = result as [Buffer, Buffer | null];
        const chunks = JSON.parse(this.decoder.decode(json)) as (Value | [string])[][];
        const row = ([] as (Value | [string])[])
          .concat(...chunks)
          .map((value) => (Array.isArray(value) ? Buffer.from(value[0], 'hex') : value));
        if (blob) row.push(bytes);
        yield row;
      }
    } catch (error) {
      throw this.unreadable(messageOf(error));
    }
  }

  /** Every row, keyed by the names in `columns`, which are ours and not the file's. */
  records<Name extends string>(columns: Name[], from: string): Record<Name, Value>[] {
    return Array.from(
      this.rows(columns, from),
      (row) => Object.fromEntries(columns.map((name, index) => [name, row[index]])) as Record<Name, Value>,
    );
  }

  count(from: string): number {
    const [row] = [...this.rows(['total'], `(SELECT count(*) total FROM ${from})`)];
    return Number(row?.[0]);
  }

  /** The kind of each table, view, index and trigger, by its name in lower case. */
  objects(): Map<string, string> {
    const objects = this.records(['name', 'type'], "gpkg.sqlite_master ORDER BY type IN ('table', 'view')");
    return new Map(objects.map(({ name, type }) => [String(name).toLowerCase(), String(type)]));
  }

  /** Throws if the name is that of a view that might never end. Triggers need no such care, as nothing is written. */
  refuseCostlyView(name: string): void {
    if ((this.kinds ??= this.objects()).get(name.toLowerCase()) !== 'view') return;
    // A plan quotes names from the schema, and cannot be made to cross as bytes.
    if (this.records(['sql'], 'gpkg.sqlite_master').some(({ sql }) => String(sql).includes('\uFFFD'))) {
      throw this.unreadable('its schema is not valid text');
    }
    let plan: PlanStep[];
    try {
      const statement = this.database.prepare(`EXPLAIN QUERY PLAN SELECT * FROM gpkg.${quoted(name)}`);
      plan = statement.raw().all([]) as PlanStep[];
    } catch (error) {
      throw this.unreadable(messageOf(error));
    }
    const hazard = hazardIn(plan);
    if (hazard) throw new CostlyView(`The view ${name} is not read, because it ${hazard} and might never end.`);
  }

  /** Ask for these before reading a table, since it may be a view that must not be read. */
  columns(table: string): TableColumn[] {
    this.refuseCostlyView(table);
    const from = `pragma_table_xinfo(${literal(table)}, 'gpkg') WHERE hidden <> 1`;
    return Array.from(this.rows(['name', 'type', '"notnull"', 'pk'], from), ([name, type, notNull, key]) => ({
      name: String(name),
      type: String(type),
      notNull: notNull === 1,
      inKey: key !== 0,
    }));
  }

  unreadable(cause: string): GeoPackageError {
    return new GeoPackageError(`Cannot read ${this.path} as a GeoPackage: ${cause}.`);
  }

  close(): void {
    detach(this.database);
  }
}

/** The INTEGER column that numbers the rows: a table's only key column, or a view's first column. */
export function keyOf(columns: TableColumn[], kind: string | undefined): string | undefined {
  const [key, second] = kind === 'view' ? columns.slice(0, 1) : columns.filter((column) => column.inKey);
  return key && !second && sameName(key.type, 'INTEGER') ? key.name : undefined;
}
