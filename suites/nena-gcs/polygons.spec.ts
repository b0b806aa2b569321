/** Polygons whose centre of area is far from their first corner, the mean of their corners and the middle of their box. */
import type { Shape } from '../../formats/pidf-lo/index.js';
import { fail, untested } from '../harness/index.js';
import { TEST_FEATURES } from '../common/nena/effects.js';
import { offset } from '../common/nena/outline.js';
import { metresFromArea, metresOutside, spoken, type Site } from './geography.js';
import { expectAddressFor, frontagesFor, isAddressOf, NEIGHBOUR_METRES } from './judge.js';
import { check } from './suite.js';

const plantingCheck = check.with(TEST_FEATURES);

const HALF_SIDE = 50;
const TAIL_WIDTH = 0.5;

/**
 * A square around the scene's `northEast`, with a thin tail that runs west and then south. The square has 96% of the
 * area. The middle of the bounding box is outside the polygon, at the scene's `setBack`, 135 m from the tail. Four
 * extra corners on straight edges bring the mean of the corners near that address too.
 */
function squareWithTail({ at }: Site): Extract<Shape, { type: 'Polygon' }> {
  const [west, south] = [-2 * 265 - HALF_SIDE, -2 * 135 - HALF_SIDE];
  const corners = [
    [west, south],
    [west + TAIL_WIDTH, south],
    [west + TAIL_WIDTH, 0],
    [-HALF_SIDE, 0],
    [-HALF_SIDE, -HALF_SIDE],
    [HALF_SIDE, -HALF_SIDE],
    [HALF_SIDE, 1 - HALF_SIDE],
    [HALF_SIDE, HALF_SIDE],
    [-HALF_SIDE, HALF_SIDE],
    [-HALF_SIDE, TAIL_WIDTH],
    [west, TAIL_WIDTH],
    ...[3, 2, 1].map((metres) => [west, south + metres]),
    [west, south],
  ];
  return { type: 'Polygon', ring: corners.map(([east = 0, north = 0]) => offset(at, east, north)) };
}

plantingCheck('address-is-not-outside-the-polygon', ['reverse.shapes'], async ({ gcs, given, holdings }) => {
  const { northEast } = await given.servedScene();
  const polygon = squareWithTail(northEast);

  const civic = await gcs.reverse(polygon);

  // The text does not say which point of a shape counts, so an address near any part of it will do.
  const distances = [
    ...holdings.sites.filter((site) => isAddressOf(civic, site)).map(({ at }) => metresOutside(at, polygon.ring)),
    ...frontagesFor(holdings, civic).map(({ line }) => metresFromArea(line, polygon.ring)),
  ];
  const found = `the polygon holds ${spoken(northEast.civic)}, but the answer is ${spoken(civic)}`;
  if (distances.length === 0) untested(`${found}, whose place is not known`);
  const metres = Math.round(Math.min(...distances));
  if (metres > NEIGHBOUR_METRES) fail(`${found}, ${metres} m outside it`);
});

plantingCheck('polygon-is-its-centre-of-area', ['reverse.centroid'], async ({ gcs, given, holdings }) => {
  const { northEast } = await given.servedScene();

  expectAddressFor(await gcs.reverse(squareWithTail(northEast)), northEast, holdings);
});
