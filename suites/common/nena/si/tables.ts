/** Works out what each table of a package is: features of a layer, or a change log that says what was done to them. */
import type { Feature, Layer, Value } from '../../../../formats/geopackage/model.js';
import type { GeoPackage } from '../../../../formats/geopackage/reader.js';
import { canonicalLayer, layerOfNguid, nguidColumn } from '../../../../formats/nena/layers.js';
import { isStandardField, markerColumnOf, readTableName, type MarkerSettings, type Operation } from './marker.js';

export interface Table {
  source: Layer;
  /** Less the marker and any other column that is about the transaction. */
  data: Layer;
  /** The standard name, where there is one. */
  layer: string;
  /** The columns with the NGUID, with the marker and, in a change log, with the name of the feature's layer. */
  id?: string;
  marker?: string;
  layerColumn?: string;
  /** What the table's name says was done to all of its features. */
  operation?: Operation;
  sample: Feature[];
}

export interface Contents {
  features: Table[];
  logs: Table[];
  /** Tables that are neither. */
  others: Table[];
}

const SAMPLED_ROWS = 50;
/** The current form, or the 2018 edition's. An e-mail address looks like the latter, so that needs a fitting name. */
const isNguid = (text: string, column: string): boolean =>
  /^urn:emergency:uid:gis:/i.test(text) || (/id|feature|key/i.test(column) && /^[^@]+@[^@\s]+$/.test(text));

function describe(gpkg: GeoPackage, source: Layer, settings: MarkerSettings): Table {
  const sample: Feature[] = [];
  for (const feature of gpkg.features(source)) if (sample.push(feature) === SAMPLED_ROWS) break;
  const named = readTableName(source.name);
  const columnWhere = (holds: (text: string, column: string) => unknown, rows: 'every' | 'some'): string | undefined =>
    source.columns
      .map(({ name }) => name)
      .filter((name) => !isStandardField(named.layer, name))
      .find((name) => sample[rows](({ properties }) => holds(String(properties[name]), name)));
  const marker = markerColumnOf(source, sample, settings);
  const isData = (name: string): boolean =>
    name !== marker && (isStandardField(named.layer, name) || !/transaction|txn/i.test(name));
  return {
    ...named,
    source,
    sample,
    marker,
    id:
      nguidColumn(source) ??
      source.columns.find(({ name }) => /^unique_?id$/i.test(name))?.name ??
      columnWhere(isNguid, 'every'),
    layerColumn: columnWhere((text) => canonicalLayer(readTableName(text).layer), 'some'),
    data: { ...source, columns: source.columns.filter(({ name }) => isData(name)) },
  };
}

/** Whether the table's identifiers are those of features in the layers, rather than its own. */
function refersTo(gpkg: GeoPackage, layers: readonly Table[], { id, sample, layerColumn }: Table): boolean {
  if (id === undefined) return false;
  const ids = new Set<Value | undefined>(sample.map(({ properties }) => properties[id]).filter(Boolean));
  if (layerColumn !== undefined || [...ids].some((each) => layerOfNguid(String(each)))) return true;
  for (const { source, id: name } of layers) {
    if (name === undefined) continue;
    for (const { properties } of gpkg.features({ name: source.name, columns: [{ name, type: 'TEXT' }] }))
      if (ids.has(properties[name])) return true;
  }
  return false;
}

export function contentsOf(gpkg: GeoPackage, settings: MarkerSettings): Contents {
  const tables = [...gpkg.layers, ...gpkg.unlistedTables()]
    .filter((table) => gpkg.count(table) > 0)
    .map((table) => describe(gpkg, table, settings));
  const layers = tables.filter(({ source, layer }) => source.geometry ?? canonicalLayer(layer));
  const isMarked = (table: Table): boolean => (table.marker ?? table.operation) !== undefined;
  const contents: Contents = { features: [...layers], logs: [], others: [] };
  for (const table of tables.filter((each) => !layers.includes(each))) {
    const isLog = refersTo(gpkg, layers, table) || (isMarked(table) && !layers.some(isMarked));
    const hasFeatures = table.id !== undefined && gpkg.layers.includes(table.source);
    contents[isLog ? 'logs' : hasFeatures ? 'features' : 'others'].push(table);
  }
  return contents;
}

/** A place in the package that might hold a marker in a form that we do not know, for the features of that table. */
export function placeOfUnreadMarker(gpkg: GeoPackage, { logs, others }: Contents, table: Table): string | undefined {
  const { source, layer, id, sample } = table;
  const unread = [...logs.filter((log) => log.id === undefined || !(log.marker ?? log.operation)), ...others];
  if (unread[0]) return `the table ${unread[0].source.name}`;
  const columns = source.columns
    .map(({ name }) => name)
    .filter((name) => name !== id && !isStandardField(layer, name))
    .filter((name) => sample.some(({ properties }) => properties[name] !== null));
  if (columns.length > 0) return `the column ${columns.join(' or ')}`;
  if (!canonicalLayer(layer)) return `the name of the table ${source.name}`;
  return gpkg.hasMetadata() ? 'the table gpkg_metadata' : undefined;
}
