import { join } from 'node:path';
import Database from 'libsql';
import { encodeGeometry } from '../../formats/geopackage/geometry.js';
import type { Feature, Geometry, Layer } from '../../formats/geopackage/model.js';
import { writeGeoPackage } from '../../formats/geopackage/writer.js';
import { tempFolder } from './folders.js';

export function tempPackage(layers: { layer: Layer; features: Iterable<Feature> }[]) {
  const path = join(tempFolder(), 'test.gpkg');
  writeGeoPackage(path, layers);
  return path;
}

/** Runs SQL on a package with its triggers out of the way, as a careless tool might. */
export function tamper(path: string, sql: string) {
  const database = new Database(path);
  const triggers = database
    .prepare("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'")
    .raw()
    .all() as string[][];
  database.exec(`PRAGMA foreign_keys = OFF; ${triggers.map(([name]) => `DROP TRIGGER "${name}";`).join('')}`);
  const [before, after = ''] = sql.split('-- then');
  database.exec(`${before}; ${triggers.map(([, text]) => `${text};`).join('')} ${after}`);
  database.close();
  return path;
}

export const pointAt = (...coordinates: number[]): Geometry => ({ type: 'Point', coordinates });

export const rectangleRing = (left: number, bottom: number, right: number, top: number) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
  [left, bottom],
];

export const WELLS: Layer = {
  name: 'wells',
  columns: [
    { name: 'label', type: 'TEXT' },
    { name: 'seen', type: 'DATETIME' },
  ],
  keyColumn: 'fid',
  geometry: { column: 'geom', type: 'POINT', srsId: 4326, z: 0 },
};

/** A package whose well number `n` is at (n / 100, n / 100). */
export function wellsPackage(count: number) {
  const features = Array.from({ length: count }, (_, n) => ({
    properties: { label: `well ${n}`, seen: '2030-01-02T03:04:05.000Z' },
    geometry: encodeGeometry(pointAt(n / 100, n / 100)),
  }));
  return tempPackage([{ layer: WELLS, features }]);
}
