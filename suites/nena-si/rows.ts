/** Reads the features of packages, each with its layer, identifier and marker. */
import type { Feature, Layer } from '../../formats/geopackage/model.js';
import { GeoPackage, GeoPackageError } from '../../formats/geopackage/reader.js';
import { canonicalLayer, nguidColumn } from '../../formats/nena/layers.js';
import { fail, type Context } from '../harness/index.js';
import { isStandardField, markerColumnOf, operationIn, readTableName, type Operation } from './marker.js';
import { optionsOf } from './settings.js';
import type { Package } from './unpack.js';

export interface Row {
  /** The standard name, where there is one. It is empty for a deletion that does not name its layer. */
  layer: string;
  nguid?: string;
  operation?: Operation;
  /** Its table, less the marker and any other column that is about the transaction. */
  table: Layer;
  feature: Feature;
}

interface Table {
  source: Layer;
  data: Layer;
  layer: string;
  id?: string;
  marker?: string;
  operation?: Operation;
}

function describe(gpkg: GeoPackage, source: Layer, setting?: string): Table {
  const named = readTableName(source.name);
  const marker = markerColumnOf(gpkg, source, setting);
  const id = nguidColumn(source) ?? source.columns.find(({ name }) => /^unique_?id$/i.test(name))?.name;
  const isData = (name: string): boolean =>
    name !== marker && (isStandardField(named.layer, name) || !/transaction|txn/i.test(name));
  return {
    ...named,
    source,
    id,
    marker,
    data: { ...source, columns: source.columns.filter(({ name }) => isData(name)) },
  };
}

function* rowsOfTable(gpkg: GeoPackage, { source, data, layer, id, marker, operation }: Table): Generator<Row> {
  for (const feature of gpkg.features(source)) {
    const nguid = id === undefined ? '' : String(feature.properties[id] ?? '');
    yield {
      layer,
      nguid: nguid || undefined,
      operation: marker ? operationIn(feature.properties[marker]) : operation,
      table: data,
      feature,
    };
  }
}

/** The markers are in a table of their own: one row for each feature, or one for the whole package. */
function* rowsMarkedBy(gpkg: GeoPackage, log: Table, tables: Table[]): Generator<Row> {
  const entries = new Map<string | undefined, Operation | undefined>();
  for (const { nguid, operation } of rowsOfTable(gpkg, log)) entries.set(nguid, operation);
  const forAll = gpkg.count(log.source) === 1 ? entries.get(undefined) : undefined;
  const seen = new Set<string | undefined>([undefined]);
  for (const table of tables) {
    for (const row of rowsOfTable(gpkg, table)) {
      seen.add(row.nguid);
      yield { ...row, operation: (row.nguid ? entries.get(row.nguid) : undefined) ?? forAll };
    }
  }
  for (const row of rowsOfTable(gpkg, log)) {
    if (seen.has(row.nguid)) continue;
    const layer = Object.values(row.feature.properties)
      .map((value) => canonicalLayer(String(value)))
      .find(Boolean);
    yield { ...row, layer: layer ?? (row.operation === 'delete' ? '' : row.layer) };
  }
}

function* rowsOfPackage(gpkg: GeoPackage, setting?: string): Generator<Row> {
  const tables = gpkg.layers.filter((layer) => gpkg.count(layer) > 0).map((layer) => describe(gpkg, layer, setting));
  const layers = tables.filter(({ source, layer }) => source.geometry ?? canonicalLayer(layer));
  const others = tables.filter((table) => !layers.includes(table));
  const log = layers.some((each) => each.marker ?? each.operation) ? undefined : others.find(({ marker }) => marker);
  if (log) return yield* rowsMarkedBy(gpkg, log, layers);
  for (const table of [...layers, ...others.filter(({ id }) => id)]) yield* rowsOfTable(gpkg, table);
}

function unreadable({ file, name }: Package, error: unknown): never {
  if (!(error instanceof GeoPackageError)) throw error;
  return fail(`${name || 'a package'} cannot be read: ${error.message.replaceAll(file, 'the file')}`);
}

/** A package that cannot be read is a violation. */
export function reading<T>(item: Package, use: (gpkg: GeoPackage) => T): T {
  let gpkg: GeoPackage | undefined;
  try {
    return use((gpkg = GeoPackage.open(item.file)));
  } catch (error) {
    return unreadable(item, error);
  } finally {
    gpkg?.close();
  }
}

export function* rowsOf(context: Context, packages: readonly Package[]): Generator<Row> {
  for (const item of packages) {
    let gpkg: GeoPackage | undefined;
    try {
      yield* rowsOfPackage((gpkg = GeoPackage.open(item.file)), optionsOf(context).markerColumn);
    } catch (error) {
      unreadable(item, error);
    } finally {
      gpkg?.close();
    }
  }
}

/** The rows of deltas, which are of no use without their markers. */
export function* changesOf(context: Context, packages: readonly Package[]): Generator<Row> {
  for (const item of packages) {
    for (const row of rowsOf(context, [item])) {
      if (row.operation) yield row;
      else
        fail(
          `in ${item.name || 'a package'}, ${nameOf(row)} is not marked Insert, Update or Delete (options.markerColumn can name the column)`,
        );
    }
  }
}

export function nameOf({ layer, nguid }: Pick<Row, 'layer' | 'nguid'>): string {
  return `${layer} ${nguid ?? '(no NGUID)'}`.trim();
}
