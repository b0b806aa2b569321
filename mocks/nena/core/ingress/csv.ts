import { wktToGeoJSON } from '@terraformer/wkt';
import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../../../formats/errors.js';
import { clip } from '../../../../formats/text.js';
import { isNguidName, plainName } from './columns.js';
import { checkCrs } from './geometry.js';
import { linesOf } from './lines.js';
import { FieldError, type Row, type Source } from './source.js';
import { numberOf } from './values.js';

const DELIMITERS = [',', ';', '\t', '|'];
const WKT_NAMES = ['wkt', 'wktgeom', 'geometry', 'geom', 'thegeom', 'shape'];
const AXIS_NAMES = { x: ['x', 'pointx', 'longitude', 'long', 'lon', 'lng'], y: ['y', 'pointy', 'latitude', 'lat'] };
const MOST_TITLE_LINES = 20;
const RECORDS_PER_PARSE = 500;

interface Header {
  line: number;
  delimiter: string;
  columns: string[];
  /** The first line of text above it. */
  title?: string;
}

interface CsvRecord {
  line: number;
  text: string;
}

function findHeader(path: string, name: string): Header {
  let line = 0;
  let title: string | undefined;
  for (const text of linesOf(path, name)) {
    line += 1;
    // If several delimiters give an NGUID column, the one that gives the most columns is meant.
    const [header] = DELIMITERS.map((delimiter) => ({ delimiter, columns: headerCells(text, delimiter) }))
      .filter(({ columns }) => columns.some(isNguidName))
      .sort((one, other) => other.columns.length - one.columns.length);
    if (header) return { ...header, line, title };
    if (line > MOST_TITLE_LINES) break;
    if (/\w/.test(text) && !/^"?sep=/i.test(text)) title ??= text;
  }
  throw new InputError(`${name} is not a GeoPackage, GeoJSON, or CSV whose header row has an NGUID column.`);
}

function headerCells(text: string, delimiter: string): string[] {
  try {
    return parse(text, { delimiter, trim: true })[0]?.map((cell) => cell.trim()) ?? [];
  } catch {
    return [];
  }
}

/** csv-parse streams only asynchronously, so it is handed whole records: lines joined until their quotes pair up. */
function* batchesOf(path: string, name: string, header: Header): Generator<CsvRecord[]> {
  let batch: CsvRecord[] = [];
  let open: CsvRecord | undefined;
  let line = 0;
  for (const text of linesOf(path, name)) {
    line += 1;
    if (line <= header.line || (!open && text.trim() === '')) continue;
    const record = open ?? { line, text };
    if (open) open.text += `\n${text}`;
    else batch.push(record);
    if (text.split('"').length % 2 === 0) open = open ? undefined : record;
    if (!open && batch.length >= RECORDS_PER_PARSE) {
      yield batch;
      batch = [];
    }
  }
  yield batch;
}

function parseBatch(batch: CsvRecord[], delimiter: string, name: string): string[][] {
  const text = batch.map((record) => `${record.text}\n`).join('');
  try {
    return parse(text, { delimiter, record_delimiter: '\n', trim: true, relax_column_count: true });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const advice = 'Put a value that holds a quotation mark in quotation marks, and double the mark inside it.';
    const line = batch[Number(error.records)]?.line;
    throw new InputError(`${name}:${line}: a quotation mark is misplaced or never closed. ${advice}`);
  }
}

function readWkt(text: string, column: string): unknown {
  const [, srid, wkt = ''] = /^(?:SRID=(\d+);)?(.*)$/is.exec(text) ?? [];
  if (srid) checkCrs(`EPSG:${srid}`);
  try {
    return wktToGeoJSON(wkt.toUpperCase().replace(/(POINT|LINESTRING|POLYGON)(ZM|Z|M)\b/, '$1 $2'));
  } catch {
    throw new FieldError(column, `"${clip(text, 40)}" is not well-known text, such as POINT (-72.61 44.52).`);
  }
}

/** How to read a row's geometry, and the columns that hold nothing else. */
function geometryReader(columns: string[]): { columns: string[]; read(values: Row['values']): unknown } {
  const named = (names: string[]): string | undefined =>
    names.map((name) => columns.find((column) => plainName(column) === name)).find(Boolean);
  const [wkt, x, y, z] = [WKT_NAMES, AXIS_NAMES.x, AXIS_NAMES.y, ['z', 'pointz']].map(named);
  const axes = x && y ? [x, y, ...(z ? [z] : [])] : [];
  return {
    columns: [
      ...(wkt ? [wkt] : []),
      ...axes.filter((axis) => !/^(long|longitude|lat|latitude)$/.test(plainName(axis))),
    ],
    read(values) {
      if (wkt && values[wkt]) return readWkt(String(values[wkt]), wkt);
      if (!axes.some((axis) => values[axis]))
        throw new FieldError(
          'geometry',
          'there is none. Give it in a WKT column, or in Longitude and Latitude columns.',
        );
      const given = axes.filter((axis) => axis !== z || values[axis]);
      return { type: 'Point', coordinates: given.map((axis) => numberOf(values[axis] ?? '', axis, axis !== z)) };
    },
  };
}

export function csvSource(path: string, name: string): Source {
  const header = findHeader(path, name);
  const geometry = geometryReader(header.columns);

  function rowOf(cells: string[], line: number): Row {
    const unnamed = cells.findIndex((cell, index) => cell !== '' && !header.columns[index]);
    if (unnamed >= 0) {
      const advice = `Name the column, or put a value that holds "${header.delimiter}" in quotation marks.`;
      throw new InputError(`${name}:${line}: value ${unnamed + 1} is under no column name. ${advice}`);
    }
    if (cells.length <= header.columns.findLastIndex(Boolean))
      throw new InputError(`${name}:${line}: this row has values for only ${cells.length} of the header's columns.`);
    const values = Object.fromEntries(
      header.columns.map((column, index) => [column, cells[index] === '<Null>' ? null : cells[index]?.trim() || null]),
    );
    return { place: `line ${line}`, values, geometry: () => geometry.read(values) };
  }

  function* rows(): Generator<Row> {
    for (const batch of batchesOf(path, name, header)) {
      for (const [index, cells] of parseBatch(batch, header.delimiter, name).entries()) {
        if (cells.some(Boolean)) yield rowOf(cells, batch[index]?.line ?? 0);
      }
    }
  }

  const columns = header.columns.filter((column) => column && !geometry.columns.includes(column));
  const notes = header.title ? [`${name}: the text above the header on line ${header.line} is not read.`] : [];
  const [firstRow] = rows();
  return { tables: firstRow ? [{ names: [name], columns, rows }] : [], notes };
}
