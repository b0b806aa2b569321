import { expect, test } from 'vitest';
import { encloses, offsetToBorder } from '../../mocks/nena/ecrf/reference/geometry.js';
import { rectangleRing } from '../support/geopackages.js';

const rings = [rectangleRing(-90, 45, -87, 46)];

test('a long border follows its parallel, where a great circle would stray by a kilometre', () => {
  const { east, north, metres } = offsetToBorder({ parts: [rings] }, [-89, 44.9995]);

  // A degree of latitude is 111.2 km.
  expect(metres).toBeCloseTo(55.6, 0);
  expect(north).toBeCloseTo(55.6, 0);
  expect(east).toBeCloseTo(0, 0);
});

test('a degree of longitude is shorter away from the equator', () => {
  expect(offsetToBorder({ parts: [rings] }, [-86.999, 45.5]).east).toBeCloseTo(-77.9, 0);
});

test('a polygon holds its own border', () => {
  expect([45, 46, 46.000001].map((latitude) => encloses(rings, [-89, latitude]))).toEqual([true, true, false]);
});
