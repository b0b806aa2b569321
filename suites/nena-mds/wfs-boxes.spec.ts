import { ROADS } from '../../formats/nena/layers.js';
import { element, toXml } from '../../formats/xml/index.js';
import { causesIfAllowed, STAND_INS } from '../common/nena/effects.js';
import { grown, TOLERANCE } from '../common/nena/positions.js';
import { anyOf, Blocked, expect, notApplicable, setUp, untested } from '../harness/index.js';
import { around, between, boxOf, meets, segments, vertices, type Box, type LngLat } from './boxes.js';
import { NS } from './documents.js';
import { keysOf, lasting, valueOf, type Feature } from './features.js';
import { counterpart, unprefixed } from './layers.js';
import { plot, ROAD_SPAN } from './plot.js';
import { check } from './suite.js';
import type { Specimen } from './survey.js';
import { cornersFor, inBox, wgs84Of, type Wfs } from './wfs.js';

const SMALL = 3 * TOLERANCE;

const startOf = (feature: Feature): LngLat => vertices(feature)[0] ?? [0, 0];

/** A box over a few neighbouring features, whose edges pass through none of their vertices. */
function neighbourhood({ features }: Specimen): Box {
  const [lng, lat] = startOf(features[features.length >> 1] ?? features[0]);
  const distance = ([x, y]: LngLat): number => Math.hypot(x - lng, y - lat);
  const nearest = features.map(startOf).sort((a, b) => distance(a) - distance(b));
  return grown(boxOf(nearest.slice(0, Math.min(8, Math.ceil(nearest.length / 2)))), 7 * TOLERANCE, 4 * TOLERANCE);
}

/** Returns false when too much matched to tell. */
async function expectAll(wfs: Wfs, { type, features }: Specimen, box: Box): Promise<boolean> {
  const selection = await wfs.select(type, box);
  const returned = new Set(keysOf(selection.features));
  const missing = features.filter((each) => !returned.has(each.key) && meets(each, grown(box, -TOLERANCE)));
  if (selection.complete) expect(keysOf(missing), `features of ${type.name} in the box that are missing`).toBeEmpty();
  return selection.complete;
}

async function expectAllNear(wfs: Wfs, specimen: Specimen, smallBox: Box): Promise<void> {
  if (!(await expectAll(wfs, specimen, smallBox)))
    untested(`too many features of ${specimen.type.name} match a box of a few metres`);
}

function expectNoneApart(features: Feature[], box: Box): void {
  const apart = features.filter((each) => !meets(each, grown(box, TOLERANCE)));
  expect(keysOf(apart), 'features that lie apart from the box').toBeEmpty();
}

check('wfs-box-misses-nothing', ['wfs.bbox-complete'], async ({ wfs, given }) => {
  for (const specimen of given.specimens()) {
    await expectAll(wfs, specimen, neighbourhood(specimen));
    await expectAllNear(wfs, specimen, around(startOf(specimen.features[0]), SMALL));
  }
});

check('wfs-box-finds-a-line-that-crosses-it', ['wfs.bbox-complete'], async ({ wfs, given }) => {
  const lines = given.specimen('LineString');
  const length = ([from, to]: [LngLat, LngLat]): number => Math.hypot(to[0] - from[0], to[1] - from[1]);
  const [from, to] = lines.features
    .flatMap(segments)
    .reduce((best, each) => (length(each) > length(best) ? each : best));

  await expectAllNear(wfs, lines, around(between(from, to, 0.3), SMALL));
});

/** Small boxes spread over a feature's envelope. */
function probesOf(feature: Feature): Box[] {
  const [west, south, east, north] = boxOf(vertices(feature));
  const shares = [0.31, 0.69, 0.04, 0.96];
  return shares.flatMap((x) =>
    shares.map((y) => around([west + x * (east - west), south + y * (north - south)], SMALL)),
  );
}

check('wfs-box-finds-a-polygon-around-it', ['wfs.bbox-complete'], async ({ wfs, given }) => {
  const polygons = given.specimen('Polygon');
  const [inside] = polygons.features.flatMap((polygon) => probesOf(polygon).filter((box) => meets(polygon, box)));

  await expectAllNear(wfs, polygons, inside ?? untested('needs a polygon that is more than a sliver'));
});

check('wfs-box-adds-nothing', ['wfs.bbox-exact'], async ({ wfs, given }) => {
  for (const specimen of given.specimens()) {
    const [west, south, east, north] = boxOf(vertices(specimen.features[0]));
    const [gap, depth] = [5 * TOLERANCE, 30 * TOLERANCE];
    const beside: Box[] = [
      [east + gap, south - gap, east + depth, north + gap],
      [west - depth, south - gap, west - gap, north + gap],
      [west - gap, north + gap, east + gap, north + depth],
      [west - gap, south - depth, east + gap, south - gap],
    ];

    let selected = 0;
    for (const box of [neighbourhood(specimen), ...beside]) {
      const { features } = await wfs.page(specimen.type, { ...inBox(specimen.type, box), COUNT: 30 });
      expectNoneApart(features, box);
      selected += features.length;
    }
    if (selected === 0) throw new Blocked(`even a box over features of ${specimen.type.name} selects none`);
  }
});

check.with(STAND_INS)('wfs-box-tests-shapes-not-envelopes', ['wfs.bbox-exact'], async (fixtures) => {
  const { context, wfs, given } = fixtures;
  causesIfAllowed(context, STAND_INS);
  for (const { type, features } of given.specimens().filter((each) => each.features[0].shapes[0]?.type !== 'Point')) {
    for (const feature of features) {
      const hollow = probesOf(feature).find((box) => !meets(feature, grown(box, 2 * TOLERANCE)));
      if (hollow) return expectNoneApart((await wfs.select(type, hollow)).features, hollow);
    }
  }
  const type = counterpart({ name: ROADS }, wfs.offer.types);
  if (!type) untested('needs a road, or a line or polygon that does not fill its envelope');
  const {
    planter,
    road,
    places: [[lng, lat]],
  } = plot(fixtures, 13, STAND_INS);
  const draft = road();
  await planter.publish(draft);
  await setUp('see a slanting road', () =>
    context.eventually('a change in the WFS', async () => {
      const { features } = await wfs.select(type, around([lng, lat], SMALL));
      expect(
        features.map((each) => valueOf(each, 'St_Name')),
        'the roads',
      ).toContain(String(draft.fields.St_Name));
    }),
  );
  const corner = around([lng + 0.9 * ROAD_SPAN, lat + 0.1 * ROAD_SPAN], SMALL);

  return expectNoneApart((await wfs.select(type, corner)).features, corner);
});

check('wfs-takes-a-box-as-a-filter', ['wfs.filters'], async ({ wfs, given }) => {
  if (!wfs.offer.filtersByBox) notApplicable('the WFS lists no BBOX operator');
  const { type, features } = given.specimen();
  const box = around(startOf(features[0]), SMALL);
  const [a, b, c, d] = cornersFor(type, box).map((each) => each.toFixed(7));
  const [member] = (await setUp('get a feature', () => wfs.page(type))).members;
  const property = member?.elements.find((each) => each.namespace !== NS.gml && each.first('*')?.attribute('srsName'));
  const corners = [element('gml:lowerCorner', {}, `${a} ${b}`), element('gml:upperCorner', {}, `${c} ${d}`)];
  const operands = [
    property && element('fes:ValueReference', {}, property.localName),
    element('gml:Envelope', { srsName: wgs84Of(type) }, corners),
  ];
  const filter = element('fes:Filter', { 'xmlns:fes': NS.fes, 'xmlns:gml': NS.gml }, element('fes:BBOX', {}, operands));

  const page = await wfs.page(type, { FILTER: toXml(filter), COUNT: 50 });

  expectNoneApart(lasting(page.features), box);
  expect(page.features.length, 'the number of features around a known one').toDifferFrom(0);
});

check('wfs-selects-from-several-layers', ['wfs.several-layers'], async ({ wfs, given }) => {
  const [one, other] = given.specimens().reverse();
  if (!one || !other) untested('needs a WFS that holds two kinds of geometry');
  const box = grown(boxOf([startOf(one.features[0]), startOf(other.features[0])]), SMALL);
  const names = [one.type.name, other.type.name];
  const { BBOX } = inBox(one.type, box);
  const asking =
    (TYPENAMES: string, boxes = BBOX) =>
    async (): Promise<void> => {
      const { members } = await wfs.page(one.type, { TYPENAMES, BBOX: boxes, COUNT: 50 });
      const returned = [...new Set(members.map(({ localName }) => localName))];
      // One layer may fill the page.
      if (wfs.mayBeFull(members.length, 50)) return;
      expect(returned, 'the layers in the answer').toHaveMembers(names.map(unprefixed));
    };
  const queries = `(${names.join(')(')})`;

  await anyOf(asking(queries), asking(queries, `(${BBOX})(${BBOX})`), asking(names.join(',')));
});
