// Matches the columns of a file to the fields of a standard layer.
import { InputError } from '../../../formats/errors.js';
import type { Layer } from '../../../formats/geopackage/model.js';
import { didYouMean } from '../../../formats/suggest.js';

/** Names that the 2018 and 2022 editions of NENA-STA-006 use, by today's name. A road's `_L` or `_R` follows either. */
const EARLIER_NAMES: Record<string, string[]> = {
  A1: ['State'],
  A2: ['County'],
  A3: ['Inc_Muni'],
  A4: ['Uninc_Comm', 'UnincCom'],
  A5: ['Nbrhd_Comm', 'NbrhdCom'],
  LSt_Typ: ['LSt_Type'],
  PostCodeEx: ['Post_Code4'],
  DistMarker: ['Mile_Post', 'Milepost'],
  Structure: ['Building'],
  Longitude: ['Long'],
  Latitude: ['Lat'],
  Elevation: ['Elev'],
};

/** A name without the case, spaces and underscores in which its spellings differ. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

/** `NGUID`, or the 2018 edition's `RCL_NGUID`, `Site_NGUID` and so on. */
export function isNguidName(name: string): boolean {
  return /^(\w+_)?nguid$/i.test(name.trim());
}

/** The column that identifies a feature. A table may also have others that refer to features of other layers. */
export function idColumn(columns: string[], layerName?: string): string | undefined {
  const candidates = columns.filter(isNguidName);
  const own = layerName === 'SiteStructureAddressPoint' ? 'sitenguid' : 'nguid';
  const named = (plain: string): string | undefined => candidates.find((column) => plainName(column) === plain);
  return named('nguid') ?? named(own) ?? candidates[0];
}

function spellingsOf(field: string): string[] {
  const [, stem = field, side = ''] = /^(.*)(_[LR])$/.exec(field) ?? [];
  return [field, ...(EARLIER_NAMES[stem] ?? []).map((earlier) => earlier + side)].map(plainName);
}

export interface ColumnMap {
  /** The file's column for each field that it has. */
  sources: Map<string, string>;
  /** Columns that are no field of the layer. */
  extras: string[];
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
  return { sources, extras: columns.filter((column) => !used.has(column)) };
}

export function extraColumnNotes({ sources, extras }: ColumnMap, layer: Layer, where: string): string[] {
  const absent = layer.columns.map(({ name }) => name).filter((name) => !sources.has(name));
  return extras.map(
    (column) => `${where}: the column "${column}" is not a NENA field and is not stored.${didYouMean(column, absent)}`,
  );
}
