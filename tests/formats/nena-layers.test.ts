import { expect, test } from 'vitest';
import { encodeGeometry } from '../../formats/geopackage/geometry.js';
import type { Feature, Geometry, Layer } from '../../formats/geopackage/model.js';
import { withGeoPackage } from '../../formats/geopackage/reader.js';
import { boundaryProblems } from '../../formats/nena/boundaries.js';
import { canonicalLayer, columnForField, nguidColumn, standardLayer } from '../../formats/nena/layers.js';
import { REQUIRED_LAYERS } from '../../formats/nena/required-layers.js';
import { featureProblems, layerProblems, type LayerOptions } from '../../formats/nena/rules.js';
import { isTestFeature } from '../../suites/common/nena/si/test-features.js';
import { pointAt, rectangleRing, tempPackage } from '../support/geopackages.js';

const POINTS = 'SiteStructureAddressPoint';
const area = (...rings: number[][][]): Geometry => ({ type: 'MultiPolygon', coordinates: [rings] });
const box = (...bounds: [number, number, number, number]) => area(rectangleRing(...bounds));
const road = (...line: number[][]): Geometry => ({ type: 'MultiLineString', coordinates: [line] });

/** A layer with a lawful feature for each geometry, numbered from 0. */
function filled(name: string, geometries: Geometry[], overrides: Feature['properties'] = {}, srsId = 4326) {
  const standard = standardLayer(name);
  const layer: Layer = { ...standard, geometry: { ...standard.geometry!, srsId } };
  const required = layer.columns.filter(({ notNull }) => notNull).map((column) => [column.name, '1']);
  const features = geometries.map((geometry, n) => ({
    properties: {
      ...Object.fromEntries(required),
      DiscrpAgID: 'a.example',
      DateUpdate: '2030-01-01T00:00:00Z',
      NGUID: `urn:emergency:uid:gis:X:${n}:a.example`,
      ...overrides,
    },
    geometry: encodeGeometry(geometry, srsId),
  }));
  return { layer, features };
}
type Filled = ReturnType<typeof filled>;
const rulesBroken = (layers: Filled[], options: LayerOptions) =>
  withGeoPackage(tempPackage(layers), (gpkg) => layerProblems(gpkg, options)).map(
    ({ rule, layer, field }) => `${rule} ${field ?? layer}`,
  );
const bounds = (...layers: Filled[]) => withGeoPackage(tempPackage(layers), boundaryProblems);
const outside = (...layers: Filled[]) => bounds(...layers)!.outside.map(({ nguid }) => Number(nguid!.split(':')[5]));

test('the names of both editions are known', () => {
  expect(['roadcenterlines', 'PSAP_Boundary', 'EMSPOLYGON', 'parcels'].map(canonicalLayer)).toEqual([
    'RoadCenterLine',
    'PsapPolygon',
    'EmsPolygon',
    undefined,
  ]);
  const columns = ['RCL_NGUID', 'site_nguid'].map((name) => ({ name, type: 'TEXT' }));
  expect(nguidColumn({ name: 'SiteStructureAddressPoints', columns })).toBe('site_nguid');
});

test.each([
  ['PSAPBoundary', 'PsapPolygon'],
  ['LawEnforcementBoundary', 'PolicePolygon'],
  ['FireBoundary', 'FirePolygon'],
  ['EmergencyMedicalServicesBoundary', 'EmsPolygon'],
  ['StateOrEquivalentBoundary', 'A1Polygon'],
  ['CountyOrEquivalentBoundary', 'A2Polygon'],
  ['MileMarkerLocation', 'DistanceMarkerPoint'],
])('the 2018 template calls a layer %s', (former, current) => {
  expect(canonicalLayer(former)).toBe(current);
});

test.each([
  ['Post_Code4', 'PostCodeEx'],
  ['Mile_Post', 'DistMarker'],
  ['Milepost', 'DistMarker'],
])('the column %s holds the field %s', (name, field) => {
  expect(columnForField({ name: POINTS, columns: [{ name, type: 'TEXT' }] }, field)).toBe(name);
});

test.each([
  ['DistanceMarkerPoint', 'DM_Unit', 'DM_Unit', 'MileM_Unit'],
  ['LocationMarkerPoint', 'LM_Label', 'LM_Type', 'LM_Rte'],
])('%s needs %s only in the current edition', (name, field, column, earlierColumn) => {
  const marker = filled(name, [pointAt(1, 2)]);
  expect(rulesBroken([marker], { complete: false })).toEqual([`required-value ${field}`]);
  marker.layer.columns.find((each) => each.name === column)!.name = earlierColumn;
  expect(rulesBroken([marker], { complete: false })).toEqual([]);
});

test.each<[string[], Geometry, Feature['properties']]>([
  [[], pointAt(1, 2, 3), { NGUID: 'SSAP7@a.example', Add_Number: '12', Effective: '2030-01-01 10:00:00-05:00' }],
  [['required-value Country'], pointAt(1, 2), { Country: ' ' }],
  [['value-type DateUpdate', 'value-type Add_Number'], pointAt(1, 2), { DateUpdate: 'today', Add_Number: '12B' }],
  [['nguid-form NGUID'], pointAt(1, 2), { NGUID: '17' }],
  [['geometry Shape'], pointAt(38, -120), {}],
  [['geometry Shape'], pointAt(), {}],
  [['geometry Shape'], box(0, 0, 1, 1), {}],
])('an address point has the problems %j', (expected, geometry, overrides) => {
  const { layer, features } = filled(POINTS, [geometry], overrides);
  expect(featureProblems(layer, features[0]!).map(({ rule, field }) => `${rule} ${field}`)).toEqual(expected);
});

test('rings must close, and NGUIDs differ', () => {
  const open = area(rectangleRing(0, 0, 1, 1).slice(0, 4));
  const layers = [filled('FirePolygon', [open, box(0, 0, 1, 1)], { NGUID: '1@a.example' })];
  expect(rulesBroken(layers, { complete: false })).toEqual(['geometry Shape', 'duplicate-nguid NGUID']);
  expect(rulesBroken(layers, { complete: false, skip: () => true })).toEqual([]);
});

test('a snapshot needs its layers and fields, though services may share a layer', () => {
  const layers = REQUIRED_LAYERS.filter((name) => name !== 'FirePolygon').map((name) => filled(name, []));
  expect(rulesBroken(layers, { complete: true })).toEqual(['missing-layer FirePolygon']);
  layers.push(
    filled('ServiceBoundaryPolygon', [box(0, 0, 1, 1)], { ServiceURN: 'urn:emergency:service:responder.fire' }),
  );
  layers[0]!.layer.columns.find(({ name }) => name === 'A1_L')!.name = 'State_L';
  expect(rulesBroken(layers, { complete: true })).toEqual([]);
  layers[0]!.layer.columns.shift();
  expect(rulesBroken(layers, { complete: true })).toEqual(['missing-field DiscrpAgID']);
});

const withHole = () =>
  filled('ProvisioningPolygon', [area(rectangleRing(0, 0, 1, 1), rectangleRing(0.4, 0.4, 0.6, 0.6)), box(1, 0, 2, 1)]);

test('a point on the edge, or within the tolerance, is inside', () => {
  const points = [
    [0, 0],
    [0.3, 1],
    [1, 0.5],
    [0.4, 0.5],
    [2.000005, 0.5],
    [2.00002, 0.5],
    [0.5, 0.5],
    [1, 9],
  ];
  expect(
    outside(
      withHole(),
      filled(
        POINTS,
        points.map((point) => pointAt(...point)),
      ),
    ),
  ).toEqual([5, 6, 7]);
});

test('a road or an area can be outside although its vertices are not', () => {
  const roads = [road([0, 0], [2, 0]), road([0.7, 0.5], [1.5, 0.5]), road([0.3, 0.5], [1.9, 0.5])];
  expect(outside(withHole(), filled('RoadCenterLine', roads))).toEqual([2]);
  expect(outside(withHole(), filled('FirePolygon', [box(0, 0, 0.4, 1), box(0.1, 0.1, 0.9, 0.9)]))).toEqual([1]);
});

test('each agency is held to its own boundary, in the same reference system only', () => {
  const both = withHole();
  both.features[1]!.properties.DiscrpAgID = 'b.example';
  expect(outside(both, filled(POINTS, [pointAt(1.5, 0.5), pointAt(0.1, 0.1)], { DiscrpAgID: 'B.example' }))).toEqual([
    1,
  ]);
  const projected = filled(POINTS, [pointAt(5000.5, 4500), pointAt(5002, 4500)], {}, 3857);
  expect(outside(withHole(), projected)).toEqual([]);
  expect(outside(filled('ProvisioningPolygon', [box(4000, 4000, 5000, 5000)], {}, 3857), projected)).toEqual([1]);
  expect(bounds(projected)).toBeUndefined();
});

test('gaps in coverage are found, but not slivers', () => {
  const { uncovered } = bounds(
    filled('ProvisioningPolygon', [box(0, 0, 1, 1)]),
    filled('PsapPolygon', [box(0, 0, 0.5, 1), box(0.500005, 0, 1, 1)]),
    filled('PolicePolygon', [box(-1, -1, 2, 2)], { DiscrpAgID: 'state.example' }),
    filled('FirePolygon', [box(0, 0, 0.5, 1), box(0.5001, 0, 1, 1)]),
    filled('EmsPolygon', []),
  )!;
  expect(uncovered.map(({ layer }) => layer)).toEqual(['FirePolygon', 'EmsPolygon']);
  expect(uncovered[0]!.message).toMatch(/1 gap .* a\.example; the largest is at 0\.5000/);
});

test('test features count, unless they are to be skipped; then they neither cause a problem nor hide one', () => {
  const planted = { NGUID: 'urn:emergency:uid:gis:X:plb-run1-0123456789:a.example' };
  const mixed = (name: string, real: Geometry[], ours: Geometry[]) => {
    const { layer, features } = filled(name, real);
    return { layer, features: [...features, ...filled(name, ours, planted).features] };
  };
  const file = tempPackage([
    mixed('ProvisioningPolygon', [box(0, 0, 1, 1)], [box(5, 5, 6, 6)]),
    mixed('FirePolygon', [box(0, 0, 1, 1)], [box(5, 5, 5.5, 6)]),
    mixed('EmsPolygon', [box(0, 0, 0.5, 1)], [box(0.5, 0, 1, 1), box(5, 5, 6, 6)]),
    mixed(POINTS, [pointAt(5.5, 5.5)], [pointAt(9, 9)]),
  ]);
  const found = (skip?: typeof isTestFeature) => {
    const problems = withGeoPackage(file, (gpkg) => boundaryProblems(gpkg, skip))!;
    return [...problems.outside.map(({ nguid }) => nguid), ...problems.uncovered.map(({ layer }) => layer)];
  };

  expect(found()).toEqual([planted.NGUID, 'FirePolygon']);
  expect(found(isTestFeature)).toEqual(['urn:emergency:uid:gis:X:0:a.example', 'EmsPolygon']);
});
