import { parseInstant } from '../../time.js';
import { type Value, WGS84 } from '../model.js';
import { APPLICATION_ID } from '../schema.js';
import { sameName } from '../sqlite.js';
import { type Inspection, shown } from './inspection.js';

/** Version 1.4 lets the seconds be left out, and readers accept any number of decimals. */
export function isDateTime(value: Value): boolean {
  return typeof value === 'string' && /T\d\d:\d\d[:.\d]*Z$/.test(value) && parseInstant(value) !== undefined;
}

export function checkHeader(inspection: Inspection): void {
  const { header } = inspection.file;
  const [version, id] = [header.readUInt32BE(60), header.readUInt32BE(68)];
  const isEarlyEdition = /^GP1[01]$/.test(header.toString('latin1', 68, 72));
  if (id !== APPLICATION_ID && !isEarlyEdition) {
    inspection.report(2, undefined, `The application id is 0x${id.toString(16)}, not "GPKG".`);
  } else if (!isEarlyEdition && (version < 10000 || version > 99999)) {
    inspection.report(2, undefined, `The user version is ${version}, not five digits such as 10300.`);
  }
  if (header[18] === 2) {
    const message = 'The file was left in WAL mode: it may lack its last changes, and a read-only copy may not open.';
    inspection.problems.push({ requirement: 8, message, advisory: true });
  }
}

export function checkIntegrity(inspection: Inspection): void {
  const { file } = inspection;
  inspection.attempt(6, undefined, () => {
    for (const [verdict] of [...file.rows(['integrity_check'], 'pragma_integrity_check(3)')]) {
      if (verdict !== 'ok') inspection.report(6, undefined, `SQLite's integrity check says: ${String(verdict)}`);
    }
  });
  inspection.attempt(7, undefined, () => {
    const from = `(SELECT DISTINCT m.name, k.parent FROM gpkg.sqlite_master m, pragma_foreign_key_check(m.name, 'gpkg') k
      WHERE m.type = 'table' AND m.sql LIKE '%REFERENCES%')`;
    for (const { name, parent } of file.records(['name', 'parent'], from)) {
      inspection.report(7, name, `A row of ${name} refers to a row that ${parent} does not have.`);
    }
  });
}

export function checkReferenceSystems(inspection: Inspection): void {
  const { systems, contents } = inspection;
  if (!systems) return;
  for (const [id, organization] of [
    [WGS84, 'EPSG'],
    [-1, 'NONE'],
    [0, 'NONE'],
  ] as const) {
    const row = systems.find((each) => each.srs_id === id);
    if (row && sameName(row.organization, organization) && row.organization_coordsys_id === id) continue;
    inspection.report(
      11,
      'gpkg_spatial_ref_sys',
      `The reference system ${id} is not defined as ${organization} ${id}.`,
    );
  }
  for (const { table_name, srs_id } of contents) {
    if (srs_id === null || systems.some((each) => each.srs_id === srs_id)) continue;
    inspection.report(
      16,
      table_name,
      `${table_name} uses the reference system ${shown(srs_id)}, which is not defined.`,
    );
  }
}

export function checkContents(inspection: Inspection): void {
  for (const { table_name: table, data_type, last_change } of inspection.contents) {
    if (!['table', 'view'].includes(inspection.kindOf(table) ?? '')) {
      inspection.report(14, table, `gpkg_contents lists ${table}, but there is no such table or view.`);
    }
    if (!isDateTime(last_change)) {
      inspection.report(15, table, `The last change of ${table} is ${shown(last_change)}, not a UTC time ending in Z.`);
    }
    for (const [type, requirement] of [
      ['features', 18],
      ['attributes', 118],
    ] as const) {
      if (data_type === type || !sameName(data_type, type)) continue;
      inspection.report(requirement, table, `The data type of ${table} is ${shown(data_type)}, not "${type}".`);
    }
  }
}
