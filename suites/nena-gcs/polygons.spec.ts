/** Polygons whose centre of area is far from their first corner, the mean of their corners and the middle of their box. */
import type { Position } from 'geojson';
import type { Civic, Shape } from '../../formats/pidf-lo/index.js';
import { fail, untested } from '../harness/index.js';
import { TEST_FEATURES } from '../common/nena/effects.js';
import { offset } from '../common/nena/outline.js';
import { metresOutside, placesAlong, shareOf, spoken, type Site } from './geography.js';
import { expectAddressFor, frontagesFor, IN_PROPORTION, isAddressOf, NEIGHBOUR_METRES } from './judge.js';
import type { Holdings } from './probe.js';
import { check } from './suite.js';

const plantingCheck = check.with(TEST_FEATURES);

const HALF_SIDE = 50;
const TAIL_WIDTH = 0.5;

/**
 * A square around the scene's `northEast`, with a thin tail that runs west and then south. The square has 96% of the
 * area. The middle of the bounding box is outside the polygon, at the scene's `setBack`, 185 m from the tail. Five
 * extra corners on straight edges bring the mean of the corners near that address too.
 */
function squareWithTail({ at }: Site): Extract<Shape, { type: 'Polygon' }> {
  const [west, south] = [-2 * 265 - HALF_SIDE, -2 * 135 - HALF_SIDE];
  const corners = [
    [west, south],
    [west + TAIL_WIDTH, south],
    [west + TAIL_WIDTH, HALF_SIDE - TAIL_WIDTH],
    [-HALF_SIDE, HALF_SIDE - TAIL_WIDTH],
    [-HALF_SIDE, -HALF_SIDE],
    [0, -HALF_SIDE],
    [HALF_SIDE, -HALF_SIDE],
    [HALF_SIDE, 1 - HALF_SIDE],
    [HALF_SIDE, HALF_SIDE],
    [west, HALF_SIDE],
    ...[3, 2, 1].map((metres) => [west, south + metres]),
    [west, south],
  ];
  return { type: 'Polygon', ring: corners.map(([east = 0, north = 0]) => offset(at, east, north)) };
}

/** Where an address may be: at its address point, or about where its number belongs on a centre line. */
function placesOf(civic: Civic, holdings: Holdings): Position[] {
  const onRoads = frontagesFor(holdings, civic).flatMap((frontage) => {
    const share = shareOf(frontage, Number(civic.HNO));
    return placesAlong(frontage.line, share - IN_PROPORTION, share + IN_PROPORTION);
  });
  return [...holdings.sites.filter((site) => isAddressOf(civic, site)).map(({ at }) => at), ...onRoads];
}

plantingCheck('address-is-not-outside-the-polygon', ['reverse.shapes'], async ({ gcs, given, holdings }) => {
  const { northEast } = await given.servedScene();
  const polygon = squareWithTail(northEast);

  const civic = await gcs.reverse(polygon);

  // The text does not say which point of a shape counts, so an address near any part of it will do.
  const distances = placesOf(civic, holdings).map((place) => metresOutside(place, polygon.ring));
  const found = `the polygon holds ${spoken(northEast.civic)}, but the answer is ${spoken(civic)}`;
  if (distances.length === 0) untested(`${found}, whose place is not known`);
  const metres = Math.round(Math.min(...distances));
  if (metres > NEIGHBOUR_METRES) fail(`${found}, ${metres} m outside it`);
});

plantingCheck('polygon-is-its-centre-of-area', ['reverse.centroid'], async ({ gcs, given, holdings }) => {
  const { northEast } = await given.servedScene();

  expectAddressFor(await gcs.reverse(squareWithTail(northEast)), northEast, holdings);
});
