import { WGS84 } from './model.js';
import { quoted } from './sqlite.js';

export const APPLICATION_ID = 0x47504b47; // "GPKG"
export const RTREE_EXTENSION = 'gpkg_rtree_index';

const SRS_REFERENCE = 'REFERENCES gpkg_spatial_ref_sys (srs_id)';

/** The columns of the tables that describe a package: for each, its type and then its constraints. */
export const SYSTEM_TABLES = {
  gpkg_spatial_ref_sys: {
    srs_name: 'TEXT NOT NULL',
    srs_id: 'INTEGER NOT NULL PRIMARY KEY',
    organization: 'TEXT NOT NULL',
    organization_coordsys_id: 'INTEGER NOT NULL',
    definition: 'TEXT NOT NULL',
    description: 'TEXT',
  },
  gpkg_contents: {
    table_name: 'TEXT NOT NULL PRIMARY KEY',
    data_type: 'TEXT NOT NULL',
    identifier: 'TEXT UNIQUE',
    description: "TEXT DEFAULT ''",
    last_change: "DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now'))",
    min_x: 'DOUBLE',
    min_y: 'DOUBLE',
    max_x: 'DOUBLE',
    max_y: 'DOUBLE',
    srs_id: `INTEGER ${SRS_REFERENCE}`,
  },
  gpkg_geometry_columns: {
    table_name: 'TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name)',
    column_name: 'TEXT NOT NULL',
    geometry_type_name: 'TEXT NOT NULL',
    srs_id: `INTEGER NOT NULL ${SRS_REFERENCE}`,
    z: 'TINYINT NOT NULL',
    m: 'TINYINT NOT NULL',
  },
  gpkg_extensions: {
    table_name: 'TEXT',
    column_name: 'TEXT',
    extension_name: 'TEXT NOT NULL',
    definition: 'TEXT NOT NULL',
    scope: 'TEXT NOT NULL',
  },
};

const TABLE_CONSTRAINTS: Record<string, string> = {
  gpkg_geometry_columns: ', PRIMARY KEY (table_name, column_name)',
  gpkg_extensions: ', UNIQUE (table_name, column_name, extension_name)',
};

const WGS84_DEFINITION =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],' +
  'UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]';

/** An empty GeoPackage 1.3. */
export const EMPTY_PACKAGE = [
  `PRAGMA gpkg.application_id = ${APPLICATION_ID}; PRAGMA gpkg.user_version = 10300`,
  ...Object.entries(SYSTEM_TABLES).map(([table, columns]) => {
    const definitions = Object.entries(columns).map((column) => column.join(' '));
    return `CREATE TABLE gpkg.${table} (${definitions.join(', ')}${TABLE_CONSTRAINTS[table] ?? ''})`;
  }),
  `INSERT INTO gpkg_spatial_ref_sys VALUES
     ('Undefined Cartesian', -1, 'NONE', -1, 'undefined', NULL),
     ('Undefined geographic', 0, 'NONE', 0, 'undefined', NULL),
     ('WGS 84', ${WGS84}, 'EPSG', ${WGS84}, '${WGS84_DEFINITION}', NULL)`,
].join(';');

export const rtreeName = (table: string, column: string): string => `rtree_${table}_${column}`;

/** The triggers that keep the index right when a GIS edits the table, under the names of editions before 1.4. */
export function rtreeTriggers(tableName: string, columnName: string, keyName: string): string {
  const name = rtreeName(tableName, columnName);
  const [index, table, column, key] = [quoted(name), quoted(tableName), quoted(columnName), quoted(keyName)];
  const present = `(NEW.${column} NOTNULL AND NOT ST_IsEmpty(NEW.${column}))`;
  const absent = `(NEW.${column} ISNULL OR ST_IsEmpty(NEW.${column}))`;
  const [kept, renumbered] = [`OLD.${key} = NEW.${key}`, `OLD.${key} != NEW.${key}`];
  const bounds = ['MinX', 'MaxX', 'MinY', 'MaxY'].map((bound) => `ST_${bound}(NEW.${column})`);
  const add = `INSERT OR REPLACE INTO ${index} VALUES (NEW.${key}, ${bounds.join(', ')});`;
  const remove = `DELETE FROM ${index} WHERE id = OLD.${key};`;
  const removeBoth = `DELETE FROM ${index} WHERE id IN (OLD.${key}, NEW.${key});`;
  return [
    ['insert', 'INSERT', present, add],
    ['update1', `UPDATE OF ${column}`, `${kept} AND ${present}`, add],
    ['update2', `UPDATE OF ${column}`, `${kept} AND ${absent}`, remove],
    ['update3', 'UPDATE', `${renumbered} AND ${present}`, `${remove} ${add}`],
    ['update4', 'UPDATE', `${renumbered} AND ${absent}`, removeBoth],
    ['delete', 'DELETE', `OLD.${column} NOTNULL`, remove],
  ]
    .map(
      ([suffix, event, condition, body]) =>
        `CREATE TRIGGER gpkg.${quoted(`${name}_${suffix}`)} AFTER ${event} ON ${table} WHEN ${condition} BEGIN ${body} END;`,
    )
    .join('');
}
