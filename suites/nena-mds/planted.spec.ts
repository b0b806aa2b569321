import { ADDRESSES } from '../../formats/nena/layers.js';
import { TEST_FEATURES } from '../common/nena/effects.js';
import type { KnownFeature } from '../common/nena/known.js';
import { TOLERANCE } from '../common/nena/positions.js';
import { Blocked, fail, setUp, untested } from '../harness/index.js';
import { around, placeName, type LngLat } from './boxes.js';
import { valueOf } from './features.js';
import type { Fixtures } from './fixtures.js';
import { inkOf, pixelsAround } from './ink.js';
import { counterpart } from './layers.js';
import { REACH } from './placement.js';
import { plot } from './plot.js';
import { check } from './suite.js';
import { STREET_SCALE, THUMBNAIL, View, type Pixel } from './view.js';

/** A spot in both services, and how it looked before anything was planted there. */
interface Spot {
  place: LngLat;
  view: View;
  awaitFeature(feature: KnownFeature): Promise<void>;
  awaitNothing(feature: KnownFeature): Promise<void>;
}

async function watch({ context, wfs, wms, survey, placement }: Fixtures, place: LngLat): Promise<Spot> {
  const type = counterpart({ name: ADDRESSES }, wfs.offer.types);
  const layer = counterpart({ name: ADDRESSES }, wms.offer.layers);
  if (!type || !layer) throw new Blocked(`the ${type ? 'WMS' : 'WFS'} does not offer ${ADDRESSES}`);
  const points = survey.specimens.Point;
  const sighting = points?.type.name === type.name && (await setUp('see an address', () => placement.sight(points)));
  const view = new View(place, sighting ? sighting.scale : STREET_SCALE, [0.4, 0.6], THUMBNAIL);
  const before = await setUp('get a map', () => wms.image([layer], view));

  const isListed = async ({ fields }: KnownFeature): Promise<boolean> =>
    (await wfs.select(type, around(place, 2 * TOLERANCE))).features.some((each) =>
      each.nguid ? each.nguid === fields.NGUID : valueOf(each, 'Add_Number') === String(fields.Add_Number),
    );
  // Once the feature has been seen, only its own pixels count: a neighbour's label may come and go beside them.
  let marks: Pixel[] = [];
  const isDrawn = async (): Promise<boolean> => {
    const ink = inkOf(await wms.image([layer], view), before);
    if (marks.length > 0) return marks.filter(ink).length > marks.length / 2;
    const within = (reach: number): Pixel[] => pixelsAround(view.pixelOf(place), reach).filter(ink);
    marks = [REACH.ink, REACH.gap].map(within).find(({ length }) => length > 0) ?? [];
    return marks.length > 0;
  };
  const awaiting = (present: boolean) => async (feature: KnownFeature) => {
    const subject = `${feature.fields.NGUID} at ${placeName(place)}`;
    await context.eventually('a change in the WFS', async () => {
      if ((await isListed(feature)) !== present) fail(`the WFS ${present ? 'lacks' : 'still has'} ${subject}`);
    });
    await context.eventually('a change in the WMS', async () => {
      if ((await isDrawn()) !== present) fail(`the WMS ${present ? 'does not draw' : 'still draws'} ${subject}`);
    });
  };
  return { place, view, awaitFeature: awaiting(true), awaitNothing: awaiting(false) };
}

check.with(TEST_FEATURES)('a-new-feature-shows-and-a-deleted-one-goes', ['data.follows-the-si'], async (fixtures) => {
  const { planter, address, places } = plot(fixtures, 3);
  const draft = address();
  const spot = await watch(fixtures, places[0]);

  await planter.publish(draft);
  await spot.awaitFeature(draft);

  await planter.remove(draft);
  await spot.awaitNothing(draft);
});

check.with(TEST_FEATURES)('a-moved-feature-shows-only-in-its-new-place', ['data.follows-the-si'], async (fixtures) => {
  const { planter, address, places } = plot(fixtures, 8);
  const draft = address();
  const [from, to] = [await watch(fixtures, places[0]), await watch(fixtures, places[1])];
  const [[x, y], [toX, toY]] = [from.view.pixelOf(from.place), from.view.pixelOf(to.place)];
  if (Math.hypot(toX - x, toY - y) < REACH.gap) untested('addresses are drawn at too small a scale to see one move');
  await planter.publish(draft);
  await setUp('see the new feature', () => from.awaitFeature(draft));

  await planter.publish({ ...draft, geometry: { type: 'Point', coordinates: to.place } });

  await to.awaitFeature(draft);
  await from.awaitNothing(draft);
});
