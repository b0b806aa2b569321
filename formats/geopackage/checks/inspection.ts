import { clip } from '../../text.js';
import { GeoPackageError, type Value } from '../model.js';
import { SYSTEM_TABLES } from '../schema.js';
import { CostlyView, sameName, type SqliteFile } from '../sqlite.js';

export interface GeoPackageProblem {
  /** Its number in OGC 12-128. */
  requirement: number;
  table?: string;
  message: string;
  /** It hinders readers, but the standard does not forbid it in so many words. */
  advisory?: true;
}

const MAX_PROBLEMS = 100;
const MAX_ALIKE = 3;

type SystemRow<Table extends keyof typeof SYSTEM_TABLES> = Record<keyof (typeof SYSTEM_TABLES)[Table], Value>;

export const shown = (value: Value | undefined): string =>
  Buffer.isBuffer(value) ? 'a blob' : clip(JSON.stringify(value ?? null), 60);

/** What the checks of one file share. */
export class Inspection {
  readonly problems: GeoPackageProblem[] = [];
  readonly objects: Map<string, string>;
  /** Whether it claims version 1.3 or later, which added rules for views and empty geometries. */
  readonly isRecent: boolean;
  readonly systems: SystemRow<'gpkg_spatial_ref_sys'>[] | undefined;
  readonly contents: SystemRow<'gpkg_contents'>[];
  readonly geometries: SystemRow<'gpkg_geometry_columns'>[] | undefined;
  readonly extensions: SystemRow<'gpkg_extensions'>[];

  constructor(readonly file: SqliteFile) {
    this.objects = file.objects();
    this.isRecent = file.header.readUInt32BE(60) >= 10300;
    this.systems = this.systemTable('gpkg_spatial_ref_sys', 10, true);
    this.contents = this.systemTable('gpkg_contents', 13, true) ?? [];
    const hasFeatures = this.contents.some((row) => row.data_type === 'features');
    this.geometries = this.systemTable('gpkg_geometry_columns', 21, hasFeatures);
    this.extensions = this.systemTable('gpkg_extensions', 58, false) ?? [];
  }

  report(requirement: number, table: Value | undefined, message: string, advisory = false): void {
    const name = table === undefined ? undefined : String(table);
    if (this.problems.length >= MAX_PROBLEMS) return;
    const alike = this.problems.filter((each) => each.requirement === requirement && each.table === name);
    if (alike.length < MAX_ALIKE)
      this.problems.push({ requirement, ...(name && { table: name }), message, ...(advisory && { advisory }) });
  }

  /** Runs a check. If it cannot read what it needs, that breaks the requirement, and the other checks still run. */
  attempt(requirement: number, table: Value | undefined, check: () => void): void {
    try {
      check();
    } catch (error) {
      if (!(error instanceof GeoPackageError)) throw error;
      this.report(requirement, table, error.message, error instanceof CostlyView);
    }
  }

  kindOf(name: Value): string | undefined {
    return this.objects.get(String(name).toLowerCase());
  }

  extensionsOf(table: string, column: string): SystemRow<'gpkg_extensions'>[] {
    return this.extensions.filter((row) => sameName(row.table_name, table) && sameName(row.column_name, column));
  }

  /** The rows, unless the table is absent or lacks a column. Extensions may add columns. */
  private systemTable<Table extends keyof typeof SYSTEM_TABLES>(
    table: Table,
    requirement: number,
    required: boolean,
  ): SystemRow<Table>[] | undefined {
    if (!this.kindOf(table)) {
      if (required) this.report(requirement, table, `The table ${table} is missing.`);
      return undefined;
    }
    const columns = this.file.columns(table);
    let whole = true;
    for (const [name, definition] of Object.entries(SYSTEM_TABLES[table])) {
      const [type] = definition.split(' ');
      const column = columns.find((each) => sameName(each.name, name));
      whole &&= column !== undefined;
      if (!column) this.report(requirement, table, `${table} has no column ${name}.`);
      else if (this.kindOf(table) === 'table' && !sameName(column.type, type)) {
        this.report(requirement, table, `${table}.${name} is declared as ${shown(column.type)}, not ${type}.`);
      }
    }
    return whole ? (this.file.records(Object.keys(SYSTEM_TABLES[table]), table) as SystemRow<Table>[]) : undefined;
  }
}
