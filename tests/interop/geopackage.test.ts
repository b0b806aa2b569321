import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { geoPackageProblems } from '../../formats/geopackage/checker.js';
import { decodeGeometry, encodeGeometry } from '../../formats/geopackage/geometry.js';
import { withGeoPackage } from '../../formats/geopackage/reader.js';
import { needsValue } from '../../formats/nena/fields.js';
import { layerOfNguid, STANDARD_LAYERS, standardLayer } from '../../formats/nena/layers.js';
import { layerProblems } from '../../formats/nena/rules.js';
import { tempFile, tempFolder } from '../support/folders.js';
import { rectangleRing, tempPackage, wellsPackage } from '../support/geopackages.js';

const samples = join(process.env.PLUMBLINE_CORPUS!, 'nena/geopackage');
const template = join(samples, '../gis-data-model/NG911_GISDataModelTemplate_v3.0.gpkg');
const tool = (command: string, ...words: string[]) => execFileSync(command, words, { encoding: 'utf8', stdio: 'pipe' });
const validateGpkg = (path: string) => tool('/usr/bin/python3', '-m', 'osgeo_utils.samples.validate_gpkg', '-k', path);
const geometriesIn = (path: string) =>
  withGeoPackage(path, (gpkg) =>
    gpkg.layers.flatMap((layer) =>
      Array.from(gpkg.features(layer), ({ geometry }) => geometry && decodeGeometry(geometry)),
    ),
  );

test.each(readdirSync(samples).filter((name) => name.endsWith('.gpkg')))('the verdict on %s', (name) => {
  const path = join(samples, name);
  expect(geoPackageProblems(path).map((each) => each.requirement)).toEqual(
    name.includes('bad_attributes') ? [119] : [],
  );
  expect(() => geometriesIn(path)).not.toThrow();
});

test('the official template is valid, and has the fields of our table', () => {
  expect(geoPackageProblems(template)).toEqual([]);
  withGeoPackage(template, (gpkg) => {
    expect(layerProblems(gpkg, { complete: true })).toEqual([]);
    expect(gpkg.layers.map(({ name }) => name).sort()).toEqual([...STANDARD_LAYERS].sort());
    for (const { name, columns, geometry } of gpkg.layers) {
      expect(standardLayer(name).columns.map((each) => ({ ...each, notNull: needsValue(each, []) }))).toEqual(
        columns.map((each) => ({ notNull: false, ...each, name: each.name.replace(/_$/, '') })),
      );
      expect(standardLayer(name).geometry!.type).toBe(geometry!.type);
    }
  });
});

test("the layer indicators of our table are those of NENA's registry", () => {
  const schema = parse(readFileSync(join(template, '../flatfile_schema_v3.yaml'), 'utf8'), { uniqueKeys: false });
  const indicated = schema.gis_data_layers_registry.filter(({ layer_name }) => STANDARD_LAYERS.includes(layer_name));
  // The combined layer has no indicator of its own.
  expect(indicated).toHaveLength(STANDARD_LAYERS.length - 1);
  for (const { layer_name, layer_indicator } of indicated)
    expect(layerOfNguid(`urn:emergency:uid:gis:${layer_indicator}:1:a.example`)).toBe(layer_name);
});

test('GDAL accepts what we write', () => {
  const geometry = encodeGeometry({ type: 'MultiPolygon', coordinates: [[rectangleRing(1, 2, 3, 4)]] }, 3857);
  const shape = { column: 'the shape', type: 'MULTIPOLYGON', srsId: 3857, z: 0 as const };
  const path = tempPackage([
    ...STANDARD_LAYERS.map((name) => ({ layer: standardLayer(name), features: [] })),
    { layer: { name: 'odd name', columns: [], geometry: shape }, features: [{ properties: {}, geometry }] },
    { layer: { name: 'notes', columns: [{ name: 'text', type: 'TEXT' }] }, features: [{ properties: { text: 'é' } }] },
  ]);
  expect(validateGpkg(path)).toBe('');
  expect(tool('ogrinfo', '-ro', path, 'odd name')).toMatch(/Pseudo-Mercator[^]*MULTIPOLYGON \(\(\(1 2,3 2,3 4,1 4,1 2/);
});

test('GDAL searches our index, and our triggers keep it right when GDAL edits', () => {
  const path = wellsPackage(5000);
  const found = () =>
    tool('ogrinfo', '-ro', '-spat', '9.995', '9.995', '10.015', '10.015', path, 'wells').match(/well \d+/g);
  expect(validateGpkg(path)).toBe('');
  expect(found()).toEqual(['well 1000', 'well 1001']);
  for (const sql of [
    'UPDATE wells SET geom = (SELECT geom FROM wells WHERE fid = 1001) WHERE fid = 8',
    'DELETE FROM wells WHERE fid = 1002',
    'UPDATE wells SET fid = 9000 WHERE fid = 3',
    'UPDATE wells SET geom = NULL WHERE fid = 4',
    'INSERT INTO wells (geom) SELECT geom FROM wells WHERE fid = 5',
  ])
    tool('ogrinfo', path, '-sql', sql);
  expect(found()!.sort()).toEqual(['well 1000', 'well 7']);
  expect(geoPackageProblems(path)).toEqual([]);
});

test.each([
  ['-lco', 'SPATIAL_INDEX=NO'],
  ['-dim', 'XYZM'],
  ['-dsco', 'VERSION=1.0'],
  ['-dsco', 'VERSION=1.3'],
])('we accept what GDAL writes with %s %s', (...options) => {
  const shapes = [
    'POINT (1 2)',
    'POINT EMPTY',
    'POLYGON EMPTY',
    'MULTILINESTRING ((0 0,1 1))',
    'CIRCULARSTRING (0 0,1 1,2 0)',
    'CURVEPOLYGON (CIRCULARSTRING (0 0,2 0,0 0))',
    'GEOMETRYCOLLECTION (POINT (1 1))',
  ];
  const csv = tempFile('shapes.csv', `id,WKT\n${shapes.map((shape, n) => `${n},"${shape}"`).join('\n')}\n`);
  const path = join(tempFolder(), 'gdal.gpkg');
  tool('ogr2ogr', path, csv, ...options);
  expect(withGeoPackage(path, (gpkg) => gpkg.count(gpkg.layers[0]!))).toBe(shapes.length);
  expect(geoPackageProblems(path)).toEqual([]);
});
