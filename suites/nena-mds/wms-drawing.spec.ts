import { REQUIRED_LAYERS } from '../../formats/nena/required-layers.js';
import type { Raster } from '../../formats/png.js';
import { Blocked, expect, fail, notApplicable, quietly, setUp, untested, violationOf } from '../harness/index.js';
import { expectBlank } from './blank.js';
import { holds } from './boxes.js';
import { backgroundOf, colourAt, contrast, differ, hasInk, inkNear, inkOf, over, pixelsAround, WHITE } from './ink.js';
import { standardName } from './layers.js';
import type { MapLayer, WmsOffer } from './offers.js';
import { NORTH_EAST, NORTH_WEST, REACH, SOUTH_WEST, type Sighting } from './placement.js';
import { check } from './suite.js';
import { OPEN_SEA, openSea, THUMBNAIL, View, type Pixel } from './view.js';

const LEAST_LAYERS = 15;
const LEAST_SIDE = 2048;
/** Fewer than these may be an effect of smoothing. */
const LEAST_PIXELS = 4;

function expectLimit({ limits }: WmsOffer, name: keyof WmsOffer['limits'], least: number): void {
  expect(limits[name], name).toSatisfy(
    (limit) => limit === undefined || Number(limit) >= least,
    `none, or at least ${least}`,
  );
}

for (const [name, kind] of [
  ['points', 'Point'],
  ['lines', 'LineString'],
  ['polygons', 'Polygon'],
] as const) {
  check(`wms-draws-${name}-in-their-place`, ['wms.placement'], async ({ given, placement }) => {
    // A shift that one side of a wide symbol or a filled area would hide shows on the other.
    for (const heading of [NORTH_EAST, SOUTH_WEST]) await placement.sight(given.drawable(kind), heading);
  });
}

check('wms-reads-latitude-first', ['wms.axis-order'], async ({ wms, given, placement }) => {
  const specimen = given.drawable();
  const sight = (longitudeFirst: boolean): Promise<Sighting> =>
    placement.sight(specimen, NORTH_EAST, { longitudeFirst });
  if ((await violationOf(() => sight(false))) && (await quietly(() => sight(true))))
    fail('a feature is drawn in its place only when the BBOX has longitude first');
  const { layer, place, scale } = await setUp('see a feature', () => sight(false));
  const view = new View(place, scale, undefined, THUMBNAIL);
  const [south, west, north, east] = view.bbox.split(',');
  const right = await wms.image([layer], view);

  // Such a box may be off the globe, so a refusal is as good as a blank map.
  const turned = await quietly(() => wms.image([layer], view, { BBOX: [west, south, east, north].join(',') }));

  if (turned && !hasInk(turned, right))
    fail('a BBOX with longitude first gives the same map as one with latitude first');
});

check('wms-stretches-the-box-to-the-image', ['wms.stretch'], async ({ given, placement }) => {
  await setUp('see a feature', () => placement.sight(given.drawable()));

  await placement.sight(given.drawable(), NORTH_EAST, { stretch: 2.5 });
});

check('wms-draws-in-its-other-systems', ['wms.other-crs'], async ({ given, placement }) => {
  const specimen = given.drawable();
  const listed = placement.layerOf(specimen).systems.filter((each) => each !== 'EPSG:4326');
  if (listed.length === 0) notApplicable('the layer lists no other reference system');
  const systems = (['CRS:84', 'EPSG:3857'] as const).filter((each) => listed.includes(each));
  if (systems.length === 0) untested('of the other systems, the suite can compute only CRS:84 and EPSG:3857');
  await setUp('see a feature', () => placement.sight(specimen));

  for (const system of systems) await placement.sight(specimen, NORTH_EAST, { system });
});

check('wms-allows-2048-pixels', ['wms.2048-pixels'], async ({ wms }) => {
  expectLimit(wms.offer, 'MaxWidth', LEAST_SIDE);
  expectLimit(wms.offer, 'MaxHeight', LEAST_SIDE);
  await Promise.resolve();
});

check('wms-draws-2048-pixels', ['wms.2048-pixels'], async ({ given, placement }) => {
  const specimen = given.drawable();
  const sighting = await setUp('see a feature', () => placement.sight(specimen, NORTH_WEST));

  // That puts the feature at the bottom right, which a smaller picture on a large canvas leaves blank.
  await placement.confirm(specimen, NORTH_WEST, sighting, { width: LEAST_SIDE, height: LEAST_SIDE });
});

check('wms-allows-15-layers', ['wms.fifteen-layers'], async ({ wms }) => {
  expectLimit(wms.offer, 'LayerLimit', LEAST_LAYERS);
  await Promise.resolve();
});

check('wms-draws-15-layers', ['wms.fifteen-layers'], async ({ wms, given, placement }) => {
  const { layer: top, place, scale } = await setUp('see a feature', () => placement.sight(given.drawable()));
  const view = new View(place, scale, undefined, THUMBNAIL);
  const alone = await setUp('get a map', () => wms.image([top], view));
  const wouldShowOn = (beneath: Raster): boolean => {
    const shows = (pixel: Pixel): boolean =>
      differ(over(colourAt(alone, pixel), colourAt(beneath, pixel)), colourAt(beneath, pixel));
    return inkNear(shows, view.pixelOf(place), REACH.gap);
  };
  /** Returns false when the top layer has the colour of what is below it. Too few layers are repeated. */
  const expectOnTopOf = async (layers: MapLayer[]): Promise<boolean> => {
    if (layers.length === 0) untested(`needs a second layer that ${top.name} stands out against`);
    const below = Array.from({ length: LEAST_LAYERS - 1 }, (_, index) => layers[index % layers.length] ?? top);
    const draw = (all: MapLayer[]): Promise<Raster> => wms.image(all, view);
    if (layers.length < below.length && (await violationOf(() => draw([...below.slice(0, 1), ...below.slice(0, 1)]))))
      untested(`needs ${LEAST_LAYERS} layers, since the WMS does not take one twice`);

    const [all, beneath] = [await draw([...below, top]), await draw(below)];

    if (inkNear(inkOf(all, beneath), view.pixelOf(place), REACH.gap)) return true;
    return wouldShowOn(beneath) && fail(`${top.name} is not drawn when it is the 15th layer`);
  };
  const others = wms.offer.layers.filter((each) => each !== top && !each.group);
  others.sort((a, b) => Number(!standardName(a)) - Number(!standardName(b)));

  if (await expectOnTopOf(others)) return;
  const contrasting: MapLayer[] = [];
  for (const other of others.slice(0, 2 * LEAST_LAYERS))
    if (wouldShowOn(await setUp('get a map', () => wms.image([other], view)))) contrasting.push(other);
  if (!(await expectOnTopOf(contrasting))) untested(`needs layers that ${top.name} stands out against`);
});

check('wms-draws-layers-in-order', ['wms.layer-order'], async ({ wms, given, placement }) => {
  const others = wms.offer.layers.filter((each) => REQUIRED_LAYERS.includes(standardName(each) ?? '') && !each.opaque);
  let overlap = false;
  given.drawable();
  // The service layers share their outer border, and roads and addresses lie within them.
  for (const specimen of given.drawables().reverse()) {
    const { layer: mark, place, scale } = await setUp('see a feature', () => placement.sight(specimen));
    const view = new View(place, scale, undefined, THUMBNAIL);
    const single = (layer: MapLayer, of = view): Promise<Raster> => setUp('get a map', () => wms.image([layer], of));
    const alone = await single(mark);
    if (!mark.opaque && backgroundOf(await single(mark, openSea(THUMBNAIL)))[3] !== 0)
      throw new Blocked(`could not get ${mark.name} on a transparent background`);

    for (const other of others.filter((each) => each !== mark)) {
      const beside = await single(other);
      const shared = pixelsAround(view.pixelOf(place), REACH.ink)
        .map((pixel) => ({ pixel, one: colourAt(alone, pixel), two: colourAt(beside, pixel) }))
        .filter(({ one, two }) => one[3] !== 0 && two[3] !== 0);
      overlap ||= shared.length >= LEAST_PIXELS;
      const telling = shared
        .map(({ pixel, one, two }) => ({ pixel, onTop: over(one, two), beneath: over(two, one) }))
        .filter(({ onTop, beneath }) => differ(onTop, beneath));
      if (telling.length < LEAST_PIXELS) continue;

      const [last, first] = [await wms.image([other, mark], view), await wms.image([mark, other], view)];

      // Labels may stay on top, so it is enough that the order moves the picture the right way.
      const lead = (image: Raster): number =>
        telling.reduce((sum, { pixel, onTop, beneath }) => {
          const colour = colourAt(image, pixel);
          return sum + contrast(colour, beneath) - contrast(colour, onTop);
        }, 0);
      if (lead(last) <= lead(first))
        fail(`${mark.name} is no more on top when it follows ${other.name} than when it comes first`);
      return;
    }
  }
  if (overlap) notApplicable('the layers that overlap have the same colour, so either order gives the right picture');
  untested('needs two layers that are drawn over each other');
});

check('wms-draws-a-blank-map-outside-the-data', ['wms.empty-area'], async ({ context, wms, given }) => {
  const layer = given.layer();
  if (!standardName(layer) && layer.extent && holds(layer.extent, OPEN_SEA))
    untested(`needs a layer that does not cover the globe, as ${layer.name} may: set options.data`);
  const frame = { width: 400, height: 300 };
  const ofData = await setUp('get a map', () => wms.image([layer], given.glance(frame)));

  const sea = await wms.image([layer], openSea(frame));

  if (expectBlank(sea, ofData, layer.opaque)) context.notes.push('Every map has a small mark, taken for a watermark.');
});

check('wms-background-is-as-asked', ['wms.background'], async ({ wms, given, placement }) => {
  const layers = [...given.filledLayers(), given.layer(), ...wms.offer.layers];
  const layer = layers.find(({ opaque }) => !opaque) ?? notApplicable('every layer is declared opaque');
  const frame = { width: 240, height: 160 };
  // Polygons may cover the background, so without points or lines it is judged where there is no data.
  const sparse = given.drawables(['Point', 'LineString']).find((each) => placement.layerOf(each) === layer);
  const sighting = sparse && (await setUp('see a feature', () => placement.sight(sparse)));
  const view = sighting ? new View(sighting.place, sighting.scale, undefined, frame) : openSea(frame);
  await setUp('get a map', () => wms.image([layer], view));
  const background = async (TRANSPARENT?: string, BGCOLOR?: string): Promise<number[]> =>
    backgroundOf(await wms.image([layer], view, { TRANSPARENT, BGCOLOR })).map(Math.round);

  expect((await background('TRUE'))[3], 'the alpha of the background with TRANSPARENT=TRUE').toEqual(0);
  for (const [asked, colour] of [
    [undefined, WHITE],
    ['0x2060C0', [0x20, 0x60, 0xc0, 255]],
  ] as const) {
    const what = `the background (red, green, blue, alpha) with ${asked ? `BGCOLOR=${asked}` : 'no BGCOLOR'}`;
    expect(await background(undefined, asked), what).toSatisfy(
      (each) => !differ(each, [...colour]),
      `[${String(colour)}]`,
    );
  }
});
