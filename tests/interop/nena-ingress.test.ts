import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sampleCounty } from '../../fixtures/nena/county.js';
import { withGeoPackage } from '../../formats/geopackage/reader.js';
import { writeGeoPackage } from '../../formats/geopackage/writer.js';
import { STANDARD_LAYERS } from '../../formats/nena/layers.js';
import { tempFile, tempFolder } from '../support/folders.js';
import { byLayer, ingest } from '../support/nena-uploads.js';

const TEMPLATE = join(process.env.PLUMBLINE_CORPUS!, 'nena/gis-data-model/NG911_GISDataModelTemplate_v3.0.gpkg');
const county = byLayer(sampleCounty());

/** Has ogr2ogr write the county, or the layers named among the arguments, to a file. */
function converted(path: string, ...options: string[]) {
  const source = join(tempFolder(), 'county.gpkg');
  writeGeoPackage(source, sampleCounty());
  execFileSync('ogr2ogr', [path, source, ...options], { stdio: 'pipe' });
  return { path };
}

test('the official template, filled by ogr2ogr, loads as the county', () => {
  const file = converted(tempFile('template.gpkg', readFileSync(TEMPLATE)), '-update', '-append');
  expect(withGeoPackage(file.path, (gpkg) => gpkg.layers)).toHaveLength(STANDARD_LAYERS.length);
  expect(ingest(file)).toEqual({ layers: county, notes: [] });
});

test.each([
  ['out.gpkg', ['-explodecollections', '-nlt', 'GEOMETRY', '-lco', 'FID=id', '-lco', 'GEOMETRY_NAME=g']],
  ['out.geojson', []],
  ['out.csv', ['-lco', 'GEOMETRY=AS_WKT', '-lco', 'SEPARATOR=SEMICOLON', '-lco', 'WRITE_BOM=YES']],
])('layers that ogr2ogr saves as %s load unchanged', (name, options) => {
  for (const layer of ['RoadCenterLine', 'SiteStructureAddressPoint', 'FirePolygon']) {
    const file = converted(join(tempFolder(), name), ...options, layer);
    expect(ingest(file)).toEqual({ layers: { [layer]: county[layer] }, notes: [] });
  }
});

test.each(['out.gpkg', 'out.geojson'])('%s in a projected system is refused', (name) => {
  const file = converted(join(tempFolder(), name), '-t_srs', 'EPSG:32145', 'RoadCenterLine');
  expect(() => ingest(file)).toThrow(/layer RoadCenterLine, .*32145, not WGS 84/);
});
