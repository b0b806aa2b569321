/** Locations that are areas (RFC 5222, 12.2). */
import type { Position } from 'geojson';
import type { Shape } from '../../formats/pidf-lo/index.js';
import { offset } from '../common/nena/outline.js';
import { fail, setUp, untested } from '../harness/index.js';
import { describe, type Answer, type Ecrf } from './client.js';
import { SHAPED_BOUNDARIES, TEST_BOUNDARIES } from './effects.js';
import type { Fixtures } from './fixtures.js';
import { ordinaryAnswer, ordinarySpot, routesBeside } from './given.js';
import { asked, expectMappings, offers, type Spot } from './spots.js';
import { check } from './suite.js';

/** In metres: how far from an ordinary point the edge of the target's area is looked for. */
const DISTANCES = [5, 10, 20, 40, 80, 160].map((kilometres) => kilometres * 1000);

const isMapped = ({ uris, warnings }: Answer): boolean =>
  uris.length > 0 && !warnings.includes('defaultMappingReturned');

/** A shape may be passed on to another server, which only DNS could find. */
async function answerTo(ecrf: Ecrf, spot: Spot): Promise<Answer> {
  const answer = await ecrf.find(spot);
  if (answer.root.localName === 'redirect') untested(`${asked(spot)} got ${describe(answer)}: set --target to it`);
  return answer;
}

/** The shape reaches no more than 2 m from an ordinary point, so it lies in the same boundary. */
async function expectRoutedLikeItsPoint(fixtures: Fixtures, draw: (centre: Position) => Shape): Promise<void> {
  await ordinaryAnswer(fixtures);
  const point = ordinarySpot(fixtures);
  const spot = { ...point, shape: draw(point.place) };

  expectMappings(await answerTo(fixtures.ecrf, spot), spot);
}

/** The nearest of some points around the spot for which the target has no mapping. */
async function placeOutside(ecrf: Ecrf, { service, place }: Spot): Promise<{ centre: Position; metres: number }> {
  for (const metres of DISTANCES) {
    const around = [metres, -metres].flatMap((way) => [offset(place, 0, way), offset(place, way, 0)]);
    for (const centre of around) if (!isMapped(await ecrf.find({ service, place: centre }))) return { centre, metres };
  }
  return untested("needs a point within 160 km of the edge of the target's area: put one first in options.routes");
}

check('circle-is-routed', ['shape.understood'], (fixtures) =>
  expectRoutedLikeItsPoint(fixtures, (centre) => ({ type: 'Circle', centre, radius: 2 })),
);

check('ellipse-is-routed', ['shape.understood'], (fixtures) =>
  expectRoutedLikeItsPoint(fixtures, (centre) => {
    return { type: 'Ellipse', centre, semiMajorAxis: 2, semiMinorAxis: 1, orientation: 30 };
  }),
);

check('arc-band-is-routed', ['shape.understood'], (fixtures) =>
  expectRoutedLikeItsPoint(fixtures, (centre) => {
    return { type: 'ArcBand', centre, innerRadius: 1, outerRadius: 2, startAngle: 20, openingAngle: 120 };
  }),
);

check('polygon-is-routed', ['shape.understood'], (fixtures) =>
  expectRoutedLikeItsPoint(fixtures, (centre) => {
    const [east, north, west, south] = [
      offset(centre, 2, 0),
      offset(centre, 0, 2),
      offset(centre, -2, 0),
      offset(centre, 0, -2),
    ];
    return { type: 'Polygon', ring: [east, north, west, south, east] };
  }),
);

check('point-with-an-altitude-is-routed', ['shape.understood'], (fixtures) =>
  expectRoutedLikeItsPoint(fixtures, (centre) => ({ type: 'Point', centre: [...centre.slice(0, 2), 30] })),
);

check('circle-centred-outside-is-routed', ['shape.intersects'], async (fixtures) => {
  await ordinaryAnswer(fixtures);
  const inside = ordinarySpot(fixtures);
  const { centre, metres } = await setUp('find a point outside', () => placeOutside(fixtures.ecrf, inside));
  const spot: Spot = { ...inside, place: centre, shape: { type: 'Circle', centre, radius: 2 * metres } };

  const answer = await fixtures.ecrf.find(spot);

  if (answer.errors.includes('serviceNotImplemented'))
    untested(`${asked(spot)} may lie mostly where nobody responds: put another point first in options.routes`);
  if (!isMapped(answer) && answer.root.localName !== 'redirect') {
    const got = answer.uris.length > 0 ? 'a default mapping' : describe(answer);
    fail(`${asked(spot)} covers a point that is routed: expected a mapping or a redirect, got ${got}`);
  }
});

check.with(SHAPED_BOUNDARIES, TEST_BOUNDARIES)(
  'shape-goes-to-a-boundary-that-it-meets',
  ['shape.intersects'],
  async (fixtures) => {
    for (const spot of fixtures.spots('offCentre')) {
      await routesBeside(fixtures, spot);

      expectMappings(await answerTo(fixtures.ecrf, spot), spot);
    }
  },
);

check.with(SHAPED_BOUNDARIES, TEST_BOUNDARIES)(
  'shape-goes-to-its-greatest-overlap',
  ['shape.greatest-overlap'],
  async (fixtures) => {
    for (const spot of fixtures.spots('straddling')) {
      await routesBeside(fixtures, spot);

      const answer = await answerTo(fixtures.ecrf, spot);

      // RFC 5222 allows further mappings, for the other boundaries that the shape meets.
      const uris = answer.mappings[0]?.all('*:uri').map(({ text }) => text) ?? [];
      if (!offers({ ...answer, uris }, spot.uris))
        fail(`${asked(spot)}: expected ${spot.uris[0]} first, which holds most of it, got ${describe(answer)}`);
    }
  },
);
