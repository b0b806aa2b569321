import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { geoPackageProblems } from '../../formats/geopackage/checker.js';
import { decodeGeometry, encodeGeometry, envelopeOf } from '../../formats/geopackage/geometry.js';
import type { Geometry, Layer } from '../../formats/geopackage/model.js';
import { GeoPackageError, isGeoPackage, withGeoPackage } from '../../formats/geopackage/reader.js';
import { GeoPackageWriter, writeGeoPackage } from '../../formats/geopackage/writer.js';
import { tempFile, tempFolder } from '../support/folders.js';
import { pointAt, rectangleRing, tamper, tempPackage, WELLS, wellsPackage } from '../support/geopackages.js';

const readAll = (path: string) =>
  withGeoPackage(path, (gpkg) => gpkg.layers.map((layer) => ({ layer, features: [...gpkg.features(layer)] })));
const ring = rectangleRing(1, 2, 3, 4);

test.each<Geometry>([
  pointAt(1, 2, 3),
  { type: 'MultiPoint', coordinates: ring },
  { type: 'MultiLineString', coordinates: [ring, ring] },
  { type: 'MultiPolygon', coordinates: [[ring, ring], [ring]] },
  {
    type: 'GeometryCollection',
    geometries: [
      { type: 'LineString', coordinates: ring },
      { type: 'Polygon', coordinates: [ring] },
    ],
  },
])('a $type survives encoding, and no part of its blob passes for the whole', (geometry) => {
  const blob = encodeGeometry(geometry);
  expect(decodeGeometry(blob)).toEqual(geometry);
  expect(envelopeOf(blob)).toEqual(geometry.type === 'Point' ? [1, 2, 1, 2] : [1, 2, 3, 4]);
  for (let end = 0; end < blob.length; end++)
    expect(() => decodeGeometry(blob.subarray(0, end))).toThrow(GeoPackageError);
});

test('big-endian, measured and empty geometries are read', () => {
  const measured = '47500000000010e6' + '00000007d1' + '3ff0000000000000' + '4000000000000000' + '4008000000000000';
  expect(decodeGeometry(Buffer.from(measured, 'hex'))).toEqual(pointAt(1, 2));
  expect(decodeGeometry(encodeGeometry(pointAt()))).toBeUndefined();
  expect(envelopeOf(encodeGeometry({ type: 'MultiPolygon', coordinates: [] }))).toBeUndefined();
});

test('any names and values come back exactly, at any path', () => {
  const layer: Layer = {
    name: `a"b'; DROP TABLE gpkg_contents; --`,
    keyColumn: 'fid',
    columns: [
      { name: '__proto__', type: 'TEXT' },
      { name: 'x "y"', type: 'DOUBLE' },
      { name: 'order', type: 'BLOB' },
      { name: '?', type: 'INTEGER', notNull: true },
    ],
    geometry: { column: "sha'pe", type: 'POINT', srsId: 3857, z: 2 },
  };
  const row = fc.tuple(
    fc.option(fc.string({ unit: 'binary' })),
    fc.option(fc.double({ noNaN: true }).map((number) => number + 0)),
    fc.option(fc.uint8Array().map((bytes) => Buffer.from(bytes))),
    fc.maxSafeInteger(),
  );
  const features = [...fc.sample(row, { seed: 1, numRuns: 1000 }), ['a\0b', -77.1 + 0.2, null, 0]].map((values) => ({
    properties: Object.fromEntries(layer.columns.map(({ name }, index) => [name, values[index] ?? null])),
    geometry: encodeGeometry(pointAt(1, 2), 3857),
  }));
  const path = join(tempFolder(), "it's 100% #1?.gpkg");
  writeGeoPackage(path, [{ layer, features }]);
  expect(readAll(path)).toEqual([{ layer, features }]);
  expect(geoPackageProblems(path)).toEqual([]);
});

test('a wide attributes table keeps its columns, and a number in a text column its form', () => {
  const columns = Array.from({ length: 600 }, (_, n) => ({ name: `c${n}`, type: 'TEXT' }));
  const features = Array(70).fill({ properties: Object.fromEntries(columns.map(({ name }, n) => [name, n])) });
  const [table] = readAll(tempPackage([{ layer: { name: 'wide', columns }, features }]));
  expect(Object.values(table!.features[69]!.properties)).toEqual(columns.map((_, n) => String(n)));
});

test('reading changes nothing, even in WAL mode', () => {
  const bytes = readFileSync(wellsPackage(3)).fill(2, 18, 20);
  const path = tempFile('wal.gpkg', bytes);
  expect(isGeoPackage(bytes)).toBe(true);
  expect(withGeoPackage(path, (gpkg) => gpkg.count(WELLS))).toBe(3);
  expect(readdirSync(dirname(path))).toEqual(['wal.gpkg']);
  expect(readFileSync(path).equals(bytes)).toBe(true);
  writeFileSync(`${path}-wal`, 'pending');
  expect(() => readAll(path)).toThrow(/-wal file/);
});

test('text that is not UTF-8 is read with a replacement character', () => {
  const path = tamper(wellsPackage(1), "UPDATE wells SET label = CAST(x'50f161' AS TEXT)");
  expect(readAll(path)[0]!.features[0]!.properties.label).toBe('P\uFFFDa');
});

test('a damaged file gives a GeoPackageError or a list of problems, and never a crash', () => {
  const whole = readFileSync(wellsPackage(300));
  expect(() => readAll(tempFile('text.gpkg', 'hello'))).toThrow(/not an SQLite 3 database/);
  expect(() => readAll(join(tempFolder(), 'absent'))).toThrow(GeoPackageError);
  expect(() => readAll(tempFile('cut.gpkg', whole.subarray(0, 30_000)))).toThrow(GeoPackageError);
  const offsets = [
    ...fc.sample(fc.nat(whole.length - 8), { seed: 2, numRuns: 60 }),
    whole.indexOf('CREATE TABLE "wells"') + 3,
    whole.indexOf('"label"') + 2,
  ];
  let noticed = 0;
  for (const offset of offsets) {
    const path = tempFile('damaged.gpkg', Buffer.from(whole).fill(0xff, offset, offset + 3));
    if (geoPackageProblems(path).length > 0) noticed++;
    try {
      readAll(path);
    } catch (error) {
      expect(error).toBeInstanceOf(GeoPackageError);
    }
  }
  expect(noticed).toBeGreaterThan(10);
});

test('a failed write names its cause and leaves no file', () => {
  const path = join(tempFolder(), 'failed.gpkg');
  const writer = new GeoPackageWriter(path);
  writer.addLayer({ name: 't', columns: [{ name: 'needed', type: 'TEXT', notNull: true }] });
  expect(() => writer.insert('t', [{ properties: {} }])).toThrow(/NOT NULL.*t\.needed/);
  expect(existsSync(path)).toBe(false);
  const layer = { name: 't', columns: [{ name: 'c', type: 'TEXT); --' }] };
  expect(() => tempPackage([{ layer, features: [] }])).toThrow(/unknown type/);
});
