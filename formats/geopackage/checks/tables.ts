import { parseInstant } from '../../time.js';
import { DATA_TYPE, GEOMETRY_TYPES, type Value } from '../model.js';
import { keyOf, quoted, type TableColumn } from '../sqlite.js';
import { isDateTime } from './core.js';
import { type Inspection, shown } from './inspection.js';

const isDate = (value: Value): boolean =>
  typeof value === 'string' && value.length === 10 && parseInstant(value) !== undefined;

/** What feature and attributes tables have in common: a key, and the standard's data types. */
export function checkUserTable(inspection: Inspection, table: string, hasFeatures: boolean): void {
  const columns = inspection.file.columns(table);
  if (inspection.kindOf(table) === 'view') return checkView(inspection, table, columns, hasFeatures ? 150 : 151);
  if (keyOf(columns, 'table') === undefined) {
    inspection.report(hasFeatures ? 29 : 119, table, `${table} has no INTEGER PRIMARY KEY column.`);
  }
  const plain = columns.filter(
    ({ name, type }) =>
      !GEOMETRY_TYPES.includes(type.toUpperCase()) && inspection.extensionsOf(table, name).length === 0,
  );
  for (const { name, type } of plain.filter((column) => !DATA_TYPE.test(column.type))) {
    inspection.report(5, table, `${table}.${name} is declared as ${shown(type)}, which is not a GeoPackage type.`);
  }
  checkDates(
    inspection,
    table,
    plain.filter(({ type }) => /^DATE(TIME)?$/i.test(type)),
  );
}

function checkView(inspection: Inspection, view: string, [first]: TableColumn[], requirement: number): void {
  if (!inspection.isRecent || !first) return;
  const key = quoted(first.name);
  const from = `(SELECT 1 FROM ${quoted(view)} GROUP BY ${key} HAVING count(*) > 1 OR typeof(${key}) <> 'integer')`;
  if (inspection.file.count(from) === 0) return;
  inspection.report(requirement, view, `The first column of the view ${view} does not hold unique integers.`);
}

function checkDates(inspection: Inspection, table: string, columns: TableColumn[]): void {
  if (columns.length === 0) return;
  const lastSeen: Value[] = [];
  const reported = new Set<number>();
  for (const row of inspection.file.rows(
    columns.map(({ name }) => quoted(name)),
    quoted(table),
  )) {
    columns.forEach(({ name, type }, index) => {
      const value = row[index] ?? null;
      if (value === null || value === lastSeen[index] || reported.has(index)) return;
      lastSeen[index] = value;
      const [isValid, form] = /TIME/i.test(type) ? [isDateTime, 'a UTC time ending in Z'] : [isDate, 'a date'];
      if (isValid(value)) return;
      reported.add(index);
      inspection.report(5, table, `${table}.${name} holds ${shown(value)}, which is not ${form}.`);
    });
  }
}
