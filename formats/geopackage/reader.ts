import { type Feature, GeoPackageError, type Layer, type Value } from './model.js';
import { isSqlite, keyOf, quoted, sameName, SqliteFile } from './sqlite.js';

export { GeoPackageError };

/** Whether a file that starts so is worth opening. A wrong application id is for the checker to report. */
export const isGeoPackage: (start: Uint8Array) => boolean = isSqlite;

function readLayers(file: SqliteFile): Layer[] {
  const objects = file.objects();
  if (!objects.has('gpkg_contents')) throw file.unreadable('it has no gpkg_contents table');
  for (const table of ['gpkg_contents', 'gpkg_geometry_columns']) file.refuseCostlyView(table);
  const geometries = objects.has('gpkg_geometry_columns')
    ? file.records(['table_name', 'column_name', 'geometry_type_name', 'srs_id', 'z'], 'gpkg_geometry_columns')
    : [];
  const contents = file.records(['table_name'], "gpkg_contents WHERE lower(data_type) IN ('features', 'attributes')");
  return contents.map(({ table_name }) => {
    const name = String(table_name);
    const columns = file.columns(name);
    if (columns.length === 0) throw file.unreadable(`it lists the layer ${name}, but has no such table`);
    const keyColumn = keyOf(columns, objects.get(name.toLowerCase()));
    const declared = geometries.find((row) => sameName(row.table_name, name));
    const geometry: Layer['geometry'] = declared && {
      column: String(declared.column_name),
      type: String(declared.geometry_type_name).toUpperCase(),
      srsId: Number(declared.srs_id),
      z: declared.z === 0 || declared.z === 1 ? declared.z : 2,
    };
    return {
      name,
      columns: columns
        .filter((column) => column.name !== keyColumn && !(geometry && sameName(column.name, geometry.column)))
        .map(({ name, type, notNull }) => ({ name, type, ...(notNull && { notNull }) })),
      ...(keyColumn !== undefined && { keyColumn }),
      ...(geometry && { geometry }),
    };
  });
}

/** The feature and attributes tables of a GeoPackage. The file is never changed. */
export class GeoPackage {
  private constructor(
    private readonly file: SqliteFile,
    readonly layers: Layer[],
  ) {}

  static open(path: string): GeoPackage {
    const file = new SqliteFile(path);
    try {
      return new GeoPackage(file, readLayers(file));
    } catch (error) {
      file.close();
      throw error;
    }
  }

  /** The writer's own tables that gpkg_contents does not list as features or attributes. */
  unlistedTables(): Layer[] {
    const isOwn = (name: string): boolean =>
      !/^(gpkg[a-z]*|rtree|sqlite|ogr)_/.test(name) && !this.layers.some((layer) => sameName(layer.name, name));
    return this.file
      .records(['name'], "gpkg.sqlite_master WHERE type = 'table' AND sql NOT LIKE 'CREATE VIRTUAL%'")
      .map(({ name }) => String(name))
      .filter((name) => isOwn(name.toLowerCase()))
      .map((table) => {
        const columns = this.file.columns(table);
        const key = keyOf(columns, 'table');
        return {
          name: table,
          columns: columns.filter(({ name }) => name !== key).map(({ name, type }) => ({ name, type })),
        };
      });
  }

  /** Whether the metadata extension holds any document. */
  hasMetadata(): boolean {
    return this.file.objects().get('gpkg_metadata') === 'table' && this.file.count('gpkg_metadata') > 0;
  }

  count(layer: Layer): number {
    return this.file.count(quoted(layer.name));
  }

  /** Streams the rows. To read less, pass a copy of the layer with fewer columns or no geometry. */
  *features(layer: Layer): Iterable<Feature> {
    const names = layer.columns.map((column) => column.name);
    const qualified = (name: string): string => `t.${quoted(name)}`;
    const blob = layer.geometry && qualified(layer.geometry.column);
    // Copying a template keeps wide rows in the engine's fast form.
    const template: Record<string, Value> = { ...Object.fromEntries(names.map((name) => [name, null])) };
    for (const row of this.file.rows(names.map(qualified), `${quoted(layer.name)} t`, blob)) {
      const properties = { ...template };
      names.forEach((name, index) => {
        const value = row[index] ?? null;
        if (value !== null) properties[name] = value;
      });
      const geometry = row[names.length];
      yield Buffer.isBuffer(geometry) ? { properties, geometry } : { properties };
    }
  }

  close(): void {
    this.file.close();
  }
}

export function withGeoPackage<T>(path: string, use: (gpkg: GeoPackage) => T): T {
  const gpkg = GeoPackage.open(path);
  try {
    return use(gpkg);
  } finally {
    gpkg.close();
  }
}
