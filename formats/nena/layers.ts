import { InputError } from '../errors.js';
import { type Column, type Layer, WGS84 } from '../geopackage/model.js';
import { LAYER_FACTS, namesOfField } from './fields.js';

export const STANDARD_LAYERS: readonly string[] = Object.keys(LAYER_FACTS);

export const ADDRESSES = 'SiteStructureAddressPoint';
export const ROADS = 'RoadCenterLine';

const KINDS: Record<string, string> = { int: 'MEDIUMINT', real: 'DOUBLE', time: 'DATETIME' };

const folded = (name: string): string => name.toLowerCase().replace(/[\s_/-]/g, '');
const formerly = (canonical: string): string[] => LAYER_FACTS[canonical]?.[2]?.split(' ') ?? [];

const CANONICAL = new Map(
  STANDARD_LAYERS.flatMap((name) => [name, ...formerly(name).slice(1)].map((alias) => [folded(alias), name] as const)),
);

/** The current name of a layer of any edition, in any case and with any separators. */
export function canonicalLayer(name: string): string | undefined {
  return CANONICAL.get(folded(name));
}

/** In any case. Some tools add `_` to a name that SQL reserves, as in the official template's `Row_`. */
export function columnNamed(layer: Layer, name: string): string | undefined {
  const find = (wanted: string): Column | undefined => layer.columns.find((each) => each.name.toLowerCase() === wanted);
  return (find(name.toLowerCase()) ?? find(`${name.toLowerCase()}_`))?.name;
}

export function nguidColumn(layer: Layer): string | undefined {
  // An address point may carry its road's id too, so the layer's own id column goes before any other.
  const [former = 'NGUID'] = formerly(canonicalLayer(layer.name) ?? '');
  const named = columnNamed(layer, 'NGUID') ?? columnNamed(layer, former);
  if (named) return named;
  const [only, another] = layer.columns.filter((column) => /NGUID$/i.test(column.name));
  return another ? undefined : only?.name;
}

/** The column that holds a field of the current edition, under that name or an earlier edition's. */
export function columnForField(layer: Layer, field: string): string | undefined {
  if (field === 'NGUID') return nguidColumn(layer);
  return namesOfField(field)
    .map((name) => columnNamed(layer, name))
    .find(Boolean);
}

function columnsOf(field: string): Column[] {
  const [name = '', kind = ''] = field.replace('!', '').split(':');
  const names = name.includes('*') ? [name.replace('*', 'L'), name.replace('*', 'R')] : [name];
  const type = KINDS[kind] ?? `TEXT(${kind})`;
  return names.map((name) => ({ name, type, ...(field.endsWith('!') && { notNull: true }) }));
}

/** Heights are optional in every layer, so that both flat and 3D data fit. */
export function standardLayer(canonical: string): Layer {
  const facts = STANDARD_LAYERS.includes(canonical) && LAYER_FACTS[canonical];
  if (!facts) throw new InputError(`${canonical} is not a layer of NENA-STA-006.`);
  const [type, fields] = facts;
  return {
    name: canonical,
    columns: fields.split(/\s+/).flatMap(columnsOf),
    keyColumn: 'OBJECTID',
    geometry: { column: 'Shape', type, srsId: WGS84, z: 2 },
  };
}

/** The layer indicators that NGUIDs carry. */
const INDICATED_LAYERS = new Map([
  ['rcl', 'RoadCenterLine'],
  ['ssap', 'SiteStructureAddressPoint'],
  ['ssapoly', 'SiteStructureAddressPolygon'],
  ['provisioning', 'ProvisioningPolygon'],
  ['psap', 'PsapPolygon'],
  ['pol', 'PolicePolygon'],
  ['fire', 'FirePolygon'],
  ['ems', 'EmsPolygon'],
  ['rrcl', 'RailroadCenterLine'],
  ['hydl', 'HydrologyLine'],
  ['hydpoly', 'HydrologyPolygon'],
  ['locmark', 'LocationMarkerPoint'],
  ['distmark', 'DistanceMarkerPoint'],
  ...[1, 2, 3, 4, 5].map((level) => [`a${level}`, `A${level}Polygon`] as const),
]);

/** The layer that an NGUID names, by its usual indicator or by any name that `called` knows. */
export function layerOfNguid(nguid = '', called = canonicalLayer): string | undefined {
  const indicator = /^urn:emergency:uid:gis:([^:]+):/i.exec(nguid)?.[1] ?? '';
  return INDICATED_LAYERS.get(indicator.toLowerCase()) ?? called(indicator);
}
