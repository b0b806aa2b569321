// Matches the columns of a file to the fields of a standard layer.
import { InputError } from '../../../../formats/errors.js';
import type { Layer } from '../../../../formats/geopackage/model.js';
import { DROPPED_FIELDS, namesOfField, needsValue } from '../../../../formats/nena/fields.js';
import { nguidColumn } from '../../../../formats/nena/layers.js';
import { didYouMean } from '../../../../formats/suggest.js';

/** A name without the case, spaces and underscores in which its spellings differ. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

/** `NGUID`, or the 2018 edition's `RCL_NGUID`, `Site_NGUID` and so on. */
export function isNguidName(name: string): boolean {
  return /^\w*nguid$/i.test(name.trim());
}

export function idColumn(columns: string[], layerName = ''): string | undefined {
  return nguidColumn({ name: layerName, columns: columns.map((name) => ({ name, type: 'TEXT' })) });
}

function spellingsOf(field: string): string[] {
  return namesOfField(field).map(plainName);
}

export interface ColumnMap {
  /** The file's column for each field that it has. */
  sources: Map<string, string>;
  /** Columns that are no field of the layer. */
  extras: string[];
  /** The fields that need a value, in the edition that the file follows. */
  required: Set<string>;
}

export function mapColumns(columns: string[], layer: Layer, where: string): ColumnMap {
  const sources = new Map<string, string>();
  for (const { name } of layer.columns) {
    const matches = spellingsOf(name).map((spelling) => columns.filter((column) => plainName(column) === spelling));
    const [first, second] = matches.find((found) => found.length > 0) ?? [];
    if (second) throw new InputError(`${where}, field ${name}: both "${first}" and "${second}" hold it. Remove one.`);
    const source = name === 'NGUID' ? idColumn(columns, layer.name) : first;
    if (source) sources.set(name, source);
  }
  const used = new Set(sources.values());
  const required = new Set(layer.columns.filter((field) => needsValue(field, columns)).map(({ name }) => name));
  return { sources, required, extras: columns.filter((column) => !used.has(column)) };
}

export function extraColumnNotes({ sources, extras }: ColumnMap, layer: Layer, where: string): string[] {
  const absent = layer.columns.map(({ name }) => name).filter((name) => !sources.has(name));
  return extras.map((column) =>
    DROPPED_FIELDS.some((field) => plainName(field) === plainName(column))
      ? `${where}: the column "${column}" is not stored: NENA-STA-006.3 has no such field in this layer, though earlier editions have it in some.`
      : `${where}: the column "${column}" is not a NENA field and is not stored.${didYouMean(column, absent)}`,
  );
}
