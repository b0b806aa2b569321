import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { sampleAddressPoint, sampleCounty } from '../../fixtures/nena/county.js';
import { InputError } from '../../formats/errors.js';
import type { Feature, Layer } from '../../formats/geopackage/model.js';
import { writeGeoPackage } from '../../formats/geopackage/writer.js';
import { standardLayer } from '../../formats/nena/layers.js';
import { readUpload } from '../../mocks/nena/core/ingress/index.js';
import { tempFolder } from '../support/folders.js';
import { byLayer, ingest, plainFeature } from '../support/nena-uploads.js';

const county = sampleCounty();
const { layer: POINTS, feature: point } = sampleAddressPoint();
const nguid = (id: number | string, layer = 'SSAP') => `urn:emergency:uid:gis:${layer}:${id}:a.example`;
const upload = (name: string, content: string | Buffer) => ({ name, content: Buffer.from(content) });

function geoPackage(layers: { layer: Layer; features: Feature[] }[]) {
  const path = join(tempFolder(), 'county.gpkg');
  writeGeoPackage(path, layers);
  return upload('county.gpkg', readFileSync(path));
}

describe('GeoPackage', () => {
  test('the county comes through unchanged, without its empty layers', () => {
    const file = geoPackage([...county, { layer: standardLayer('HydrologyLine'), features: [] }]);
    expect(ingest(file)).toEqual({ layers: byLayer(county), notes: [] });
  });

  test('the names of the 2018 edition, with any key and geometry column, map onto the current ones', () => {
    const former: Record<string, string> = { NGUID: 'Site_NGUID', A1: 'STATE', A2: 'County', A3: 'Inc_Muni' };
    const columns = POINTS.columns.map((column) => ({ ...column, name: former[column.name] ?? column.name }));
    const geometry = { ...POINTS.geometry!, column: 'geom' };
    const road = { name: 'RCL_NGUID', type: 'TEXT' };
    const layer = { name: 'SiteStructureAddressPoints', keyColumn: 'fid', columns: [road, ...columns], geometry };
    const properties = Object.fromEntries(Object.entries(point.properties).map(([k, v]) => [former[k] ?? k, v]));
    const { layers, notes } = ingest(geoPackage([{ layer, features: [{ ...point, properties }] }]));
    expect(layers).toEqual({ [POINTS.name]: [plainFeature(point)] });
    expect(notes).toEqual([expect.stringContaining('"RCL_NGUID" is not a NENA field')]);
  });

  test('fields that were renamed since 2018 are kept, and one that was dropped is named as such', () => {
    const earlier = { Post_Code4: '1234', Mile_Post: 'Milepost 13', LandmkName: 'Town Hall' };
    const kept = POINTS.columns.filter(({ name }) => !['PostCodeEx', 'DistMarker'].includes(name));
    const layer = { ...POINTS, columns: [...kept, ...Object.keys(earlier).map((name) => ({ name, type: 'TEXT' }))] };
    const features = [{ ...point, properties: { ...point.properties, ...earlier } }];
    const { layers, notes } = ingest(geoPackage([{ layer, features }]));
    expect(layers[POINTS.name]![0]!.properties).toMatchObject({ PostCodeEx: '1234', DistMarker: 'Milepost 13' });
    expect(notes).toEqual([expect.stringMatching(/"LandmkName" is not stored.*earlier editions/)]);
  });

  test('a mile marker of 2018 needs no unit, but a distance marker of today does', () => {
    const marker = (name: string, fields: Feature['properties']) => {
      const properties = {
        DiscrpAgID: 'a.example',
        DateUpdate: '2030-01-01T00:00:00Z',
        NGUID: '1@a.example',
        ...fields,
      };
      const columns = Object.keys(properties).map((each) => ({ name: each, type: 'TEXT' }));
      return geoPackage([{ layer: { ...POINTS, name, columns }, features: [{ ...point, properties }] }]);
    };
    const former = marker('MileMarkerLocation', { MileMValue: '13', MileM_Rte: 'I 90', MileM_Ind: 'P' });
    const current = marker('DistanceMarkerPoint', { DM_Unit: null, DM_Value: '13', DM_Rte: 'I 90', DM_Ind: 'P' });
    expect(ingest(former).layers.DistanceMarkerPoint![0]!.properties).toMatchObject({ DM_Unit: null, DM_Value: 13 });
    expect(() => ingest(current)).toThrow('DM_Unit needs a value');
  });

  test('a marker column is noted, and a feature marked Delete is not published', () => {
    const layer = { ...POINTS, columns: [...POINTS.columns, { name: 'Op', type: 'TEXT' }] };
    const marked = (Op: string) =>
      geoPackage([{ layer, features: [{ ...point, properties: { ...point.properties, Op } }] }]);
    expect(ingest(marked('Update')).notes).toEqual([expect.stringContaining('"Op" is not a NENA field')]);
    expect(() => ingest(marked('Delete'))).toThrow('field Op: the feature is marked Delete');
    expect(ingest(marked('Delete'), 'delete').layers[POINTS.name]).toHaveLength(1);
  });

  test('a table that is no NENA layer is noted', () => {
    const styles = {
      layer: { name: 'styles', columns: [{ name: 'a', type: 'TEXT' }] },
      features: [{ properties: { a: 'b' } }],
    };
    expect(ingest(geoPackage([...county, styles])).notes).toEqual([expect.stringContaining('table styles')]);
    expect(() => ingest(geoPackage([styles]))).toThrow('county.gpkg holds no features');
  });

  test('a damaged file is refused under its own name, and leaves no scratch file', () => {
    const folder = tempFolder();
    const file = upload('cut.gpkg', geoPackage(county).content.subarray(0, 3000));
    expect(() => readUpload(file, folder, 'publish')).toThrow(/^[^/]*cut\.gpkg[^/]*$/);
    expect(readdirSync(folder)).toEqual([]);
  });

  test('features can be read twice', () => {
    const opened = readUpload(geoPackage(county), tempFolder(), 'publish');
    const read = () => opened.layers.flatMap((each) => [...each.features()]).length;
    expect([read(), read()]).toEqual([164, 164]);
    opened.close();
  });
});

describe('GeoJSON', () => {
  const collection = (features: unknown[], members = {}, name = 'a.geojson') =>
    upload(name, JSON.stringify({ type: 'FeatureCollection', ...members, features }));
  const changed = (properties: object, geometry = plainFeature(point).geometry as unknown) => ({
    properties: { ...point.properties, ...properties },
    geometry,
  });
  const at = (...coordinates: unknown[]) => changed({}, { type: 'Point', coordinates });

  test('a mixed collection is sorted into layers by NGUID, with no note of the fields of other layers', () => {
    expect(ingest(collection(Object.values(byLayer(county)).flat()))).toEqual({ layers: byLayer(county), notes: [] });
  });

  test('the name member, then the file name, says the layer', () => {
    const features = [changed({ NGUID: '7@a.example' })];
    const layerOf = (file: ReturnType<typeof upload>) => Object.keys(ingest(file, 'delete').layers);
    expect(layerOf(collection(features, { name: 'FirePolygon' }, 'EmsPolygon.json'))).toEqual(['FirePolygon']);
    expect(layerOf(collection(features, {}, 'data/EMSPOLYGON.GEOJSON'))).toEqual(['EmsPolygon']);
    expect(() => layerOf(collection(features))).toThrow('feature 1, field NGUID: "7@a.example" names no layer');
  });

  test.each([
    ['St_Name', changed({ St_Name: { a: 1 } }), 'is not text'],
    ['A1', changed({ A1: 'Vermont' }), 'longer than the 2'],
    ['Country', changed({ Country: null }), ''],
    ['Add_Number', changed({ Add_Number: 1.5 }), 'not a whole number'],
    ['DateUpdate', changed({ DateUpdate: '01/02/2025' }), 'year first'],
    ['Post_Code', changed({ Post_Code: 5998 }), 'leading zero'],
    ['geometry', changed({}, null), 'there is none'],
    ['geometry', changed({}, { type: 'LineString', coordinates: [] }), 'it is a LineString'],
    ['geometry', at(44.5, -72.6), 'swapped'],
    ['geometry', at(37.7, -122.4), 'swapped'],
    ['geometry', at(689000, 4931000), 'out of range'],
    ['geometry', at('-72', 44), 'not a number'],
  ])('a refusal names file, layer, feature and the field %s (%#)', (field, feature, cause) => {
    const read = () => ingest(collection([changed({ NGUID: nguid(1) }), feature]));
    expect(read).toThrow(InputError);
    expect(read).toThrow(`a.geojson, layer ${POINTS.name}, feature 2 (${point.properties.NGUID}), field ${field}: `);
    expect(read).toThrow(new RegExp(cause));
  });

  test.each([
    ['urn:emergency:uid:gis:SSAP:7:a.example', true],
    ['URN:EMERGENCY:UID:GIS:SSAP:7:b:8:a.example', true],
    ['SITE 7@a.example', true],
    ['urn:emergency:uid:gis:SSAP::a.example', false],
    ['urn:emergency:uid:gis:SSAP:7:', false],
    ['urn:emergency:uid:gis:SSAP:a.example', false],
    ['7@a@a.example', false],
    ['@a.example', false],
    ['7', false],
  ])('the NGUID %s is taken: %s', (NGUID, isTaken) => {
    const features = [{ ...point, properties: { ...point.properties, NGUID } }];
    const read = () => ingest(geoPackage([{ layer: POINTS, features }]));
    if (isTaken) expect(read().layers[POINTS.name]).toHaveLength(1);
    else expect(read).toThrow('field NGUID: The NGUID is not of the form');
  });

  test('a repeated NGUID, another coordinate system and broken JSON are refused', () => {
    const crs = (name: string) => collection([changed({})], { crs: { type: 'name', properties: { name } } });
    expect(() => ingest(collection([changed({}), changed({})]))).toThrow(/feature 2 .* an earlier feature/);
    expect(() => ingest(crs('urn:ogc:def:crs:EPSG::4269'))).toThrow('EPSG::4269, not WGS 84');
    expect(ingest(crs('urn:ogc:def:crs:OGC:1.3:CRS84')).layers[POINTS.name]).toHaveLength(1);
    expect(() => ingest(upload('a.json', '{\n"type": oops\n}'))).toThrow('a.json:2: this is not JSON');
  });
});

describe('CSV', () => {
  const HEADER = 'NGUID,DiscrpAgID,DateUpdate,Country,A1,St_Name,Post_Code,Longitude,Latitude';
  const row = (id: number, street = 'Côté') =>
    `${nguid(id)},a.example,2025-06-02 10:30-04,US,VT,${street},05998,-72.6,44.5`;
  const csv = [HEADER, row(1), row(2), ''].join('\n');
  const read = (content: string | Buffer) => ingest(upload('a.CSV', content));

  test('values take the types of their fields', () => {
    expect(read(csv).layers[POINTS.name]![0]).toMatchObject({
      properties: {
        DateUpdate: '2025-06-02T14:30:00.000Z',
        St_Name: 'Côté',
        Post_Code: '05998',
        Latitude: 44.5,
        A2: null,
      },
      geometry: { type: 'Point', coordinates: [-72.6, 44.5] },
    });
  });

  test.each(
    Object.entries({
      'a byte-order mark': `\uFEFF${csv}`,
      'UTF-16': Buffer.from(`\uFEFF${csv}`, 'utf16le'),
      CRLF: csv.replaceAll('\n', '\r\n'),
      tabs: csv.replaceAll(',', '\t'),
      'semicolons and decimal commas': `sep=;\n${csv.replaceAll(',', ';').replace(/(\d)\.(\d)/g, '$1,$2')}`,
      'blank rows': csv.replaceAll('\n', '\n\n,,,\n'),
      'a lower-case header': csv.replace(HEADER, HEADER.toLowerCase()),
    }),
  )('%s makes no difference', (_, content) => expect(read(content)).toEqual(read(csv)));

  test('a long file keeps its quoted line breaks and its line numbers', () => {
    const rows = Array.from({ length: 1200 }, (_, id) => row(id, '"Côté, ""Old""\r\nRoad"'));
    const text = [HEADER, ...rows].join('\r\n');
    const streets = read(text).layers[POINTS.name]!.map((feature) => feature.properties.St_Name);
    expect(streets).toEqual(rows.map(() => 'Côté, "Old"\nRoad'));
    expect(() => read(`${text}\r\n${row(5)}`)).toThrow(`line 2402 (${nguid(5)}), field NGUID`);
  });

  test.each([
    [Buffer.from(csv, 'latin1'), 'a.CSV:2: this line is not UTF-8'],
    [csv + row(3, 'Main, North'), 'a.CSV:4: value 10 is under no column name'],
    [csv + row(3, '"Main'), 'a.CSV:4: a quotation mark'],
    [csv + nguid(3), 'a.CSV:4: this row has values for only 1'],
    [csv.replace('Country', 'Contry'), 'field Country: this required field has no column. Did you mean "Contry"?'],
    [csv.replace('Post_Code', 'st_name'), 'both "St_Name" and "st_name"'],
    ['a,b\n1,2', 'header row has an NGUID column'],
    ['', 'a.CSV is empty'],
  ])('refusal %#', (content, message) => expect(() => read(content)).toThrow(message));

  test('a WKT polygon becomes a multi-polygon, if it is closed', () => {
    const text = (wkt: string) =>
      `WKT,NGUID,DiscrpAgID,DateUpdate\n"${wkt}",${nguid(1, 'Provisioning')},a.example,2025-01-01`;
    const { layers, notes } = read(text('Polygon ((0 0,1 0,1 1,0 0))'));
    expect(JSON.stringify(layers.ProvisioningPolygon![0]!.geometry)).toContain('[[[[0,0],[1,0],[1,1],[0,0]]]]');
    expect(notes).toEqual([]);
    expect(() => read(text('POLYGON ((0 0,1 0,1 1,0 1))'))).toThrow('does not end where it starts');
    expect(() => read(text('POLYGON ((0 0,'))).toThrow('field WKT: ');
  });

  test('a deletion needs only NGUIDs, of any layers', () => {
    const { layers } = ingest(upload('gone.csv', `NGUID\n${nguid(1)}\n${nguid(2, 'RCL')}`), 'delete');
    expect(layers).toMatchObject({
      SiteStructureAddressPoint: [{ properties: { NGUID: nguid(1) } }],
      RoadCenterLine: [{ properties: { NGUID: nguid(2, 'RCL') } }],
    });
  });
});
