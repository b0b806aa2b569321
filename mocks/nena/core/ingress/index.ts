// The ingress interface, which section 4.24 leaves to implementations: GeoPackage, GeoJSON and CSV, told by content.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../../formats/errors.js';
import { readUserFile, withUserPath } from '../../../../formats/files.js';
import { isGeoPackage } from '../../../../formats/geopackage/reader.js';
import { clip, decodeText, printable } from '../../../../formats/text.js';
import { extraColumnNotes, idColumn, mapColumns } from './columns.js';
import { csvSource } from './csv.js';
import { geoJsonSource } from './geojson.js';
import { geoPackageSource } from './geopackage.js';
import { definitionOf, layerIndicatedBy, standardLayerNamed } from './layer-names.js';
import { startOf } from './lines.js';
import { nguidOf, QualityCheck, type Part } from './quality.js';
import type { Purpose, Row, Source, Table, Upload } from './source.js';

export type { Purpose, Upload };

/** The extensions to look for in a folder of uploads. */
export const UPLOAD_EXTENSIONS = ['.gpkg', '.geojson', '.json', '.csv', '.tsv'];

function openSource(path: string, name: string): Source {
  const start = withUserPath(`read ${name}`, () => startOf(path));
  if (start.length === 0) throw new InputError(`${name} is empty.`);
  if (isGeoPackage(start)) return geoPackageSource(path, name);
  if (start.toString('latin1', 0, 4) === 'PK\x03\x04')
    throw new InputError(
      `${name} is a zip archive or a workbook. Unpack it, or save it as GeoPackage, GeoJSON or CSV.`,
    );
  const firstVisible = start.find((byte) => byte > 0x20 && byte < 0x7f) ?? 0;
  if ('{['.includes(String.fromCharCode(firstVisible)))
    return geoJsonSource(decodeText(readUserFile(path), name), name);
  return csvSource(path, name);
}

/** A table that is named for a layer is that layer. In any other, each NGUID says where its feature belongs. */
function partsOf(table: Table, file: string): Part[] {
  const part = (layerName: string, rows: Part['rows'], filled?: Set<string>): Part => {
    const layer = definitionOf(layerName);
    const where = `${file}, layer ${layerName}`;
    const { extras, ...fields } = mapColumns(table.columns, layer, where);
    const columns = { ...fields, extras: extras.filter((column) => filled?.has(column) ?? true) };
    return { where, layer, columns, crs: table.crs, rows };
  };
  const named = table.names.map(standardLayerNamed).find(Boolean);
  const where = table.names[0] === file ? file : `${file}, layer ${table.names[0]}`;
  const id = idColumn(table.columns, named);
  if (!id) throw new InputError(printable(`${where}, field NGUID: this required field has no column.`));
  if (named) return [part(named, table.rows)];

  const layerOf = (row: Row): string => {
    const nguid = nguidOf(row, id);
    const layer = layerIndicatedBy(nguid);
    if (layer) return layer;
    const advice = 'Name the file or table for its layer, or use NGUIDs such as urn:emergency:uid:gis:RCL:1:a.example.';
    throw new InputError(
      printable(`${where}, ${row.place}, field ${id}: "${clip(nguid, 254)}" names no layer. ${advice}`),
    );
  };
  function* rowsIn(layer: string): Generator<Row> {
    for (const row of table.rows()) if (layerOf(row) === layer) yield row;
  }
  // A mixed table has the columns of all its layers, so each layer answers only for those that it fills.
  const filledColumns = new Map<string, Set<string>>();
  for (const row of table.rows()) {
    const layer = layerOf(row);
    const filled = filledColumns.get(layer) ?? new Set<string>();
    for (const column in row.values) if (row.values[column] !== null) filled.add(column);
    filledColumns.set(layer, filled);
  }
  return [...filledColumns].map(([layer, filled]) => part(layer, () => rowsIn(layer), filled));
}

function uploadOf(source: Source, name: string, purpose: Purpose): Omit<Upload, 'close'> {
  const parts = source.tables.flatMap((table) => partsOf(table, name));
  if (parts.length === 0) throw new InputError(`${name} holds no features of a NENA layer.`);
  const quality = new QualityCheck(purpose);
  const layers = [...new Set(parts.map((part) => part.layer.name))].map((layerName) => ({
    layer: definitionOf(layerName),
    *features() {
      for (const part of parts) if (part.layer.name === layerName) yield* quality.features(part);
    },
  }));
  const extras =
    purpose === 'publish' ? parts.flatMap((part) => extraColumnNotes(part.columns, part.layer, part.where)) : [];
  return { layers, notes: [...source.notes, ...extras].map(printable) };
}

/** Opens an upload. `folder` takes a scratch copy of one that is not a file yet, until `close()`. */
export function readUpload(
  file: { name: string; content: Uint8Array } | { path: string },
  folder: string,
  purpose: Purpose,
): Upload {
  let scratch: string | undefined;
  let source: Source | undefined;
  const close = (): void => {
    source?.close?.();
    source = undefined;
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  };
  const save = (content: Uint8Array): string => {
    mkdirSync(folder, { recursive: true });
    scratch = mkdtempSync(join(folder, 'upload-'));
    writeFileSync(join(scratch, 'content'), content);
    return join(scratch, 'content');
  };
  try {
    const [path, name] = 'path' in file ? [file.path, file.path] : [save(file.content), file.name];
    source = openSource(path, name);
    return { ...uploadOf(source, name, purpose), close };
  } catch (error) {
    close();
    throw error;
  }
}
