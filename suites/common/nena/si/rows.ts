/** Reads the features of packages, each with its layer, identifier and marker. */
import { GeoPackage, GeoPackageError } from '../../../../formats/geopackage/reader.js';
import { fail, show, untested, type Context } from '../../../harness/index.js';
import { ChangeLog } from './change-log.js';
import { operationIn, readTableName, type MarkerSettings } from './marker.js';
import type { Row } from './row.js';
import { optionsOf } from './settings.js';
import { contentsOf, placeOfUnreadMarker, type Table } from './tables.js';
import type { Package } from './unpack.js';

/** A change log in a snapshot is history, and no part of the data. */
type Kind = 'delta' | 'snapshot';

function* rowsOfTable(gpkg: GeoPackage, table: Table, codes: MarkerSettings['markerCodes']): Generator<Row> {
  const { source, data, layer, id, marker } = table;
  for (const feature of gpkg.features(source)) {
    const nguid = id === undefined ? '' : String(feature.properties[id] ?? '');
    const value = marker === undefined ? null : (feature.properties[marker] ?? null);
    const operation = marker === undefined ? table.operation : operationIn(value, codes);
    const isUnknownCode = !operation && !codes && String(value ?? '').trim() !== '';
    const unreadIn = isUnknownCode ? `the column ${marker}, which has ${show(value)}` : undefined;
    yield { layer, nguid: nguid || undefined, operation, unreadIn, table: data, feature };
  }
}

function* rowsOfPackage(gpkg: GeoPackage, settings: MarkerSettings, kind: Kind): Generator<Row> {
  const contents = contentsOf(gpkg, settings);
  function* rowsIn(table: Table): Generator<Row> {
    const place = (table.marker ?? table.operation) ? undefined : placeOfUnreadMarker(gpkg, contents, table);
    for (const row of rowsOfTable(gpkg, table, settings.markerCodes)) yield place ? { ...row, unreadIn: place } : row;
  }
  function* features(): Generator<Row> {
    for (const table of contents.features) yield* rowsIn(table);
  }
  function* entries(): Generator<Row> {
    for (const log of contents.logs) {
      for (const entry of rowsIn(log)) {
        const layer = log.layerColumn && entry.feature.properties[log.layerColumn];
        yield { ...entry, layer: layer ? readTableName(String(layer)).layer : '' };
      }
    }
  }
  yield* kind === 'snapshot' || contents.logs.length === 0 ? features() : new ChangeLog(entries()).applyTo(features());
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

export function* rowsOf(context: Context, packages: readonly Package[], kind: Kind = 'delta'): Generator<Row> {
  for (const item of packages) {
    let gpkg: GeoPackage | undefined;
    try {
      yield* rowsOfPackage((gpkg = GeoPackage.open(item.file)), optionsOf(context), kind);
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
      else unmarked(row, item);
    }
  }
}

/** The marker's form is free, so its absence is a violation only if no part of the package could hold it. */
export function unmarked(row: Row, { name }: Package): never {
  const where = `in ${name || 'a package'}, ${nameOf(row)}`;
  if (!row.unreadIn) return fail(`${where} is not marked Insert, Update or Delete`);
  return untested(
    `${where} has no Insert, Update or Delete that we can read; it may be in ${row.unreadIn}: set options.markerColumn and options.markerCodes`,
  );
}

export function nameOf({ layer, nguid }: Pick<Row, 'layer' | 'nguid'>): string {
  return `${layer} ${nguid ?? '(no NGUID)'}`.trim();
}
