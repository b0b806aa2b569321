import { InputError } from '../../../../formats/errors.js';
import { decodeGeometry } from '../../../../formats/geopackage/geometry.js';
import type { Layer } from '../../../../formats/geopackage/model.js';
import { GeoPackage, GeoPackageError } from '../../../../formats/geopackage/reader.js';
import { isNguidName } from './columns.js';
import { standardLayerNamed } from './layer-names.js';
import type { Row, Source, Table } from './source.js';

export function geoPackageSource(path: string, name: string): Source {
  /** The path may be a scratch copy, which means nothing to the user. */
  function underItsName(error: unknown): unknown {
    if (!(error instanceof GeoPackageError)) return error;
    const { message } = error;
    return new InputError(message.includes(path) ? message.replaceAll(path, () => name) : `${name}: ${message}`);
  }

  function* rowsOf(gpkg: GeoPackage, layer: Layer): Generator<Row> {
    let number = 0;
    try {
      for (const { properties, geometry } of gpkg.features(layer)) {
        number += 1;
        yield { place: `feature ${number}`, values: properties, geometry: () => geometry && decodeGeometry(geometry) };
      }
    } catch (error) {
      throw underItsName(error);
    }
  }

  function sourceOf(gpkg: GeoPackage): Source {
    const tables: Table[] = [];
    const notes: string[] = [];
    for (const layer of gpkg.layers.filter((each) => gpkg.count(each) > 0)) {
      const columns = layer.columns.map((column) => column.name);
      const crs = layer.geometry && `EPSG:${layer.geometry.srsId}`;
      if (standardLayerNamed(layer.name) || columns.some(isNguidName))
        tables.push({ names: [layer.name], columns, crs, rows: () => rowsOf(gpkg, layer) });
      else notes.push(`${name}: the table ${layer.name} is not a NENA layer and is not stored.`);
    }
    return { tables, notes, close: () => gpkg.close() };
  }

  let gpkg: GeoPackage | undefined;
  try {
    gpkg = GeoPackage.open(path);
    return sourceOf(gpkg);
  } catch (error) {
    gpkg?.close();
    throw underItsName(error);
  }
}
