import { STANDARD_LAYERS } from '../../formats/nena/layers.js';
import { anyOf, expect, fail, notApplicable, setUp, untested, type Query, type Reply } from '../harness/index.js';
import { centreOf, roughlyHolds, transposed } from './boxes.js';
import { expectSuccess, expectWmsException } from './documents.js';
import { untidy } from './endpoints.js';
import type { Fixtures } from './fixtures.js';
import { hasInk } from './ink.js';
import { counterpart } from './layers.js';
import { follow } from './links.js';
import { check } from './suite.js';
import { openSea, THUMBNAIL, View } from './view.js';
import { imageOf, pngAmong, VERSION } from './wms.js';

/** Sends a request that is known to work with one thing changed. */
async function changed({ wms, given }: Fixtures, change: Query): Promise<Reply> {
  await setUp('get a map', () => wms.image([given.layer()], given.glance()));
  return wms.getMap([given.layer()], given.glance(), change);
}

check('wms-gives-capabilities', ['wms.offered'], async ({ wms }) => {
  const root = await wms.capabilities();

  expect(root.attribute('version'), 'the version of the capabilities').toEqual(VERSION);
  expect(wms.offer.layers.length, 'the number of named layers').toDifferFrom(0);
});

check('wms-negotiates-its-highest-version', ['wms.negotiation'], async ({ wms }) => {
  await setUp('get the capabilities', () => wms.capabilities());

  for (const asked of [undefined, '99.0.0']) {
    const root = await wms.capabilities({ VERSION: asked });

    expect(root.attribute('version'), `the version when asked for ${asked ?? 'none'}`).toEqual(VERSION);
  }
});

check('wms-layers-state-their-extent', ['wms.extent'], async ({ wms, given }) => {
  const filled = given.filledLayers();
  for (const layer of wms.offer.layers) {
    const { name, extent, boxes } = layer;
    const geographic = expect(extent, `the EX_GeographicBoundingBox of ${name}`).toBePresent();
    expect(Object.keys(boxes).length, `the number of BoundingBox elements of ${name}`).toDifferFrom(0);
    // The extent of a layer with no data means nothing.
    if (filled.length > 0 && !filled.includes(layer)) continue;
    const box = boxes['EPSG:4326'];
    if (
      box &&
      !roughlyHolds(transposed(box), centreOf(geographic)) &&
      !roughlyHolds(geographic, centreOf(transposed(box)))
    )
      fail(`read with latitude first, the BoundingBox of ${name} (${String(box)}) is far from its geographic one`);
  }
  await Promise.resolve();
});

check('wms-answers-where-it-says', ['wms.addresses'], async ({ context, wms, given }) => {
  const link = expect(wms.offer.mapUrl, 'the URL of GetMap').toBePresent();
  await setUp('get a map', () => wms.image([given.layer()], given.glance()));

  await follow(context, link, wms.facts.url, (url) => wms.at(url).image([given.layer()], given.glance()));
});

check('wms-reads-untidy-parameters', ['wms.parameters'], async ({ wms, given }) => {
  const view = given.glance();
  const round = async (): Promise<void> => {
    const tidy = await setUp('get a map', () => wms.image([given.layer()], view));

    const image = imageOf(await wms.send(untidy(wms.query([given.layer()], view))), view);

    if (hasInk(image, tidy)) fail('the map differs from the one that the same request gives in upper case');
  };

  // Others may edit the data between two requests.
  await anyOf(round, round);
});

check('wms-offers-every-layer-in-epsg-4326', ['wms.epsg-4326'], async ({ wms, given }) => {
  const without = wms.offer.layers.filter(({ systems }) => !systems.includes('EPSG:4326')).map(({ name }) => name);
  expect(without, 'layers that do not list EPSG:4326').toBeEmpty();

  for (const layer of new Set([given.layer(), ...given.filledLayers()])) await wms.image([layer], given.glance());
});

check('wms-returns-png', ['wms.png'], async ({ wms, given }) => {
  expect(wms.offer.formats, 'the formats of GetMap').toSatisfy((formats) => !!pngAmong(formats), 'image/png');

  const reply = await wms.getMap([given.layer()], given.glance(), { TRANSPARENT: undefined });

  imageOf(reply, given.glance());
  expect(reply).toHaveMediaType('image/png');
});

/** How a file of each format begins, in hexadecimal. */
const SIGNATURES = { 'image/jpeg': /^ffd8ff/, 'image/gif': /^47494638/, 'image/tiff': /^(49492[ab]00|4d4d002[ab])/ };

check('wms-returns-its-other-formats', ['wms.other-formats'], async ({ wms, given }) => {
  const listed = Object.entries(SIGNATURES).filter(([format]) => wms.offer.formats.includes(format));
  if (listed.length === 0) notApplicable('the WMS lists none of JPEG, GIF and TIFF');

  for (const [FORMAT, signature] of listed) {
    const reply = await wms.getMap([given.layer()], given.glance(), { FORMAT, TRANSPARENT: undefined });

    expectSuccess(reply);
    expect(reply).toHaveMediaType(FORMAT);
    if (!signature.test(reply.body.toString('hex', 0, 4))) fail(`the body is not ${FORMAT}`, reply);
  }
});

check('wms-image-has-the-size-asked-for', ['wms.size'], async ({ wms, given }) => {
  for (const frame of [
    { width: 301, height: 97 },
    { width: 45, height: 263 },
  ])
    await wms.image([given.layer()], given.glance(frame));
});

for (const [name, change, codes] of [
  ['an-unknown-layer', { LAYERS: 'NoSuchLayer' }, ['LayerNotDefined']],
  ['an-unknown-style', { STYLES: 'no-such-style' }, ['StyleNotDefined']],
  ['an-unknown-format', { FORMAT: 'image/x-no-such-format' }, ['InvalidFormat']],
  ['a-map-with-no-box', { BBOX: undefined }, []],
] as const) {
  check(`wms-refuses-${name}`, ['wms.exceptions'], async (fixtures) => {
    expectWmsException(await changed(fixtures, change), ...codes);
  });
}

check('wms-refuses-an-unknown-crs', ['wms.exceptions'], async (fixtures) => {
  const reply = await changed(fixtures, { CRS: 'EPSG:999999' });

  expectWmsException(reply, 'InvalidCRS', 'InvalidSRS');
});

check('wms-names-an-unknown-crs-as-1-3-0-does', ['wms.crs-code'], async (fixtures) => {
  const reply = await changed(fixtures, { CRS: 'EPSG:999999' });
  await setUp('have an unknown CRS refused', () => expectWmsException(reply, 'InvalidCRS', 'InvalidSRS'));

  expectWmsException(reply, 'InvalidCRS');
});

check('wms-refuses-an-inverted-box', ['wms.exceptions'], async (fixtures) => {
  const [south, west, north, east] = fixtures.given.glance().bbox.split(',');

  expectWmsException(await changed(fixtures, { BBOX: [north, west, south, east].join(',') }));
});

check('wms-refuses-or-draws-an-oversized-map', ['wms.exceptions'], async (fixtures) => {
  const limit = Number(fixtures.wms.offer.limits.MaxWidth);
  if (!(limit > 0)) notApplicable('the WMS states no MaxWidth');
  if (limit >= 100_000) untested(`a map wider than the MaxWidth of ${limit} could overload the server`);
  const view = fixtures.given.glance({ width: Math.floor(limit) + 1, height: 8 });

  const reply = await changed(fixtures, { WIDTH: view.width, HEIGHT: view.height, BBOX: view.bbox });

  await anyOf<unknown>(
    () => expectWmsException(reply),
    () => imageOf(reply, view),
  );
});

check('wms-copes-with-a-layer-that-has-no-data', ['wms.absent-layer'], async ({ wms, given, placement }) => {
  const lacking = (among: { name: string }[]): string | undefined =>
    STANDARD_LAYERS.findLast((name) => !counterpart({ name }, among));
  const name = lacking(wms.offer.layers) ?? lacking(given.filled()) ?? notApplicable('every standard layer has data');
  const absent = counterpart({ name }, wms.offer.layers) ?? { name };
  const { layer, place, scale } = await setUp('see a feature', () => placement.sight(given.drawable()));
  const view = new View(place, scale, undefined, THUMBNAIL);
  const blank = await setUp('get a blank map', () => wms.image([layer], openSea(THUMBNAIL)));

  const reply = await wms.getMap([absent, layer], view);

  if (reply.mediaType !== 'image/png') expectWmsException(reply);
  else if (!hasInk(imageOf(reply, view), blank))
    fail(`asked for with ${absent.name}, ${layer.name} is not drawn`, reply);
});
