import { expect, test } from 'vitest';
import { gapsAmong, neighbourhoods, outlineOf, overlapsAmong } from '../../mocks/nena/events/reference/gaps.js';
import { rectangleRing } from '../support/geopackages.js';

/** A unit is 0.001° at the equator: 111.319 m by 110.574 m. */
const UNIT_AREA = 111.319 * 110.574;
const ringOf = (box) => rectangleRing(...box.map((units) => units / 1000));
const area = (...boxes) => outlineOf({ type: 'Polygon', coordinates: boxes.map(ringOf) });
const sizes = (flaws) => flaws.map(({ squareMetres }) => Number((squareMetres / UNIT_AREA).toFixed(1)));
const west = area([0, 0, 10, 10]);

test('neighbours that meet, even unevenly or at a corner, and distant ones have no flaw', () => {
  for (const box of [
    [10, 0, 20, 10],
    [10, 4, 20, 30],
    [10, 10, 20, 20],
    [15, 0, 25, 10],
  ]) {
    expect([...gapsAmong([west, area(box)]), ...overlapsAmong([west, area(box)])]).toEqual([]);
  }
});

test('a strip that is open at both ends is a gap between its two sides', () => {
  const east = area([10.5, 0, 20, 10]);
  const gaps = gapsAmong([west, east, area([-10, 0, 0, 10])]);
  expect(sizes(gaps)).toEqual([5]);
  expect(gaps[0].between).toEqual([west, east]);
});

test('a narrow bay in one boundary is the open outside, unless it has to be covered', () => {
  const coast = [
    [10, 0],
    [20, 0],
    [20, 10],
    [15.5, 10],
    [15.5, 4],
    [15, 4],
    [15, 10],
    [10, 10],
    [10, 0],
  ];
  const east = outlineOf({ type: 'Polygon', coordinates: [coast.map(([x, y]) => [x / 1000, y / 1000])] });
  expect(gapsAmong([west, east])).toEqual([]);
  expect(sizes(gapsAmong([west, east], [area([10, 0, 20, 10])]))).toEqual([3]);
});

test('an enclosed gap of any width is found, less the island in it', () => {
  const gaps = gapsAmong([area([0, 0, 10, 10], [1, 1, 9, 9]), area([4, 4, 6, 6])]);
  expect(sizes(gaps)).toEqual([60]);
  expect(gaps[0].rings).toHaveLength(2);
});

test('an overlap is the common ground', () => {
  expect(sizes(overlapsAmong([west, area([9, 2, 20, 6])]))).toEqual([4]);
});

test('neighbourhoods are chains of near boundaries', () => {
  const [far, third, second] = [area([50, 0, 60, 10]), area([20, 0, 30, 10]), area([10.5, 0, 20, 10])];
  expect(neighbourhoods([west, far, third, second])).toEqual([[west, third, second], [far]]);
});
