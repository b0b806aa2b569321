import { join } from 'node:path';
import { expect, test } from 'vitest';
import { countyHistory, sampleAddressPoint, sampleCounty } from '../../fixtures/nena/county.js';
import { decodeGeometry, envelopeOf, positionsOf } from '../../formats/geopackage/geometry.js';
import type { Feature } from '../../formats/geopackage/model.js';
import { withGeoPackage } from '../../formats/geopackage/reader.js';
import { writeGeoPackage } from '../../formats/geopackage/writer.js';
import { boundaryProblems } from '../../formats/nena/boundaries.js';
import { SERVICE_LAYERS } from '../../formats/nena/required-layers.js';
import { featureProblems, layerProblems } from '../../formats/nena/rules.js';
import { tempFolder } from '../support/folders.js';

const county = sampleCounty();
const featuresOf = (name: string) => county.find(({ layer }) => layer.name === name)!.features;
const points = (feature: Feature) => positionsOf(decodeGeometry(feature.geometry!)!) as [number, number][];

test('the county obeys the layer and boundary rules', () => {
  const path = join(tempFolder(), 'county.gpkg');
  writeGeoPackage(path, county);
  expect(withGeoPackage(path, (gpkg) => layerProblems(gpkg, { complete: true }))).toEqual([]);
  expect(withGeoPackage(path, boundaryProblems)).toEqual({ outside: [], uncovered: [] });
});

test.each(SERVICE_LAYERS)('the rectangles of %s add up to the county, so none overlap', (name) => {
  const area = (features: Feature[]) =>
    features.map((each) => envelopeOf(each.geometry!)!).reduce((sum, [w, s, e, n]) => sum + (e - w) * (n - s), 0);
  expect(area(featuresOf(name))).toBeCloseTo(area(featuresOf('ProvisioningPolygon')), 12);
});

test('each address lies beside the one road side whose range and parity hold it', () => {
  for (const address of [...featuresOf('SiteStructureAddressPoint'), sampleAddressPoint().feature]) {
    const { St_Name, ESN, MSAGComm } = address.properties;
    const number = Number(address.properties.Add_Number);
    const side = number % 2 ? 'L' : 'R';
    const roads = featuresOf('RoadCenterLine').filter(
      ({ properties: road }) =>
        road.St_Name === St_Name &&
        Number(road[`FromAddr_${side}`]) <= number &&
        number <= Number(road[`ToAddr_${side}`]),
    );
    expect(roads.map((road) => road.properties)).toMatchObject([
      { [`Parity_${side}`]: number % 2 ? 'O' : 'E', [`ESN_${side}`]: ESN, [`MSAGComm_${side}`]: MSAGComm },
    ]);
    const [[x, y], [x0, y0], [x1, y1]] = [...points(address), ...points(roads[0]!)] as never as number[][];
    const [dx, dy] = [x1 - x0, y1 - y0];
    expect(dx * (y - y0) - dy * (x - x0) > 0 ? 'L' : 'R').toBe(side);
    expect((dx * (x - x0) + dy * (y - y0)) / (dx * dx + dy * dy)).toBeCloseTo((number % 100) / 100);
  }
});

test('the history inserts, updates and deletes lawful features, and ends in the county', () => {
  const held = new Map<unknown, Feature>();
  const counts = { insert: 0, update: 0, delete: 0 };
  for (const upload of countyHistory()) {
    for (const { layer, features } of upload.publish ?? []) {
      for (const feature of features) {
        expect(featureProblems(layer, feature)).toEqual([]);
        counts[held.has(feature.properties.NGUID) ? 'update' : 'insert'] += 1;
        held.set(feature.properties.NGUID, feature);
      }
    }
    for (const feature of (upload.delete ?? []).flatMap(({ features }) => features)) {
      expect(held.delete(feature.properties.NGUID)).toBe(true);
      counts.delete += 1;
    }
  }
  expect(counts).toEqual({ insert: 168, update: 10, delete: 4 });
  const final = county.flatMap(({ features }) => features);
  expect(Object.fromEntries(held)).toEqual(Object.fromEntries(final.map((each) => [each.properties.NGUID, each])));
  expect(held.has(sampleAddressPoint().feature.properties.NGUID)).toBe(false);
});
