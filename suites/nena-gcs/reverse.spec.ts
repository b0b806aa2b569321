import type { Position } from 'geojson';
import { moved } from '../../formats/geometry/distances.js';
import { shapeElement, type CivicName, type Shape } from '../../formats/pidf-lo/index.js';
import { toXml } from '../../formats/xml/index.js';
import { expect, notApplicable, setUp, untested } from '../harness/index.js';
import { STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { addressIn, pidfLo, REVERSE } from './client.js';
import { sameText, spoken, type Site } from './geography.js';
import { expectAddressFor, expectNotConverted, isAddressOf } from './judge.js';
import { check, type Fixtures } from './suite.js';

const dataCheck = check.with(STAND_INS);

const SAMPLED = 5;
const HEIGHT = 200;
/** Small, so that the site is the answer whichever point of the shape a service takes. */
const SIZE = 4;
const AXES = { semiMajorAxis: SIZE, semiMinorAxis: SIZE / 2, orientation: 40 };
/** The middle of the South Pacific. */
const OPEN_SEA = [-123.39, -48.88];

const pointAt = ({ at }: Site): Shape => ({ type: 'Point', centre: at });
const ringAround = (at: Position, ...height: number[]): Position[] =>
  [315, 225, 135, 45, 315].map((bearing) => [...moved(at, SIZE, bearing), ...height]);

/** A piece of a band that runs through the place, drawn around a point that is some metres to its south. */
function bandThrough(at: Position, metres: number): Shape {
  const half = Math.min(45, (SIZE / metres) * (180 / Math.PI));
  const radii = { innerRadius: metres - SIZE / 2, outerRadius: metres + SIZE / 2 };
  return {
    type: 'ArcBand',
    centre: moved(at, metres, 200),
    ...radii,
    startAngle: (380 - half) % 360,
    openingAngle: 2 * half,
  };
}

const SHAPES: Record<string, (at: Position) => Shape> = {
  'point-with-height': (at) => ({ type: 'Point', centre: [...at, HEIGHT] }),
  circle: (centre) => ({ type: 'Circle', centre, radius: SIZE }),
  ellipse: (centre) => ({ type: 'Ellipse', centre, ...AXES }),
  'arc-band': (at) => bandThrough(at, SIZE),
  sphere: (at) => ({ type: 'Sphere', centre: [...at, HEIGHT], radius: SIZE }),
  ellipsoid: (at) => ({ type: 'Ellipsoid', centre: [...at, HEIGHT], ...AXES, verticalAxis: SIZE }),
  prism: (at) => ({ type: 'Prism', ring: ringAround(at, HEIGHT), height: 3 }),
};

dataCheck('positions-get-their-address', ['reverse.address'], async ({ gcs, given, holdings }) => {
  for (const site of (await given.sites()).slice(0, SAMPLED))
    expectAddressFor(await gcs.reverse(pointAt(site)), site, holdings);
});

check.with(STAND_INS, TEST_FEATURES)(
  'address-point-gets-its-own-address',
  ['reverse.nearest'],
  async ({ gcs, given }) => {
    for (const site of [...(await given.sites()).slice(0, SAMPLED), ...(await given.setBackSites())]) {
      const civic = await gcs.reverse(pointAt(site));

      expect(spoken(civic), 'the address').toSatisfy(() => isAddressOf(civic, site), spoken(site.civic));
    }
  },
);

/** The elements that the data fills, with the answer's value and the data's, for some answers that name the site's street. */
async function elementsOf(
  { gcs, given }: Fixtures,
  names: CivicName[],
): Promise<{ name: CivicName; label: string; got?: string; held: string; site: Site }[]> {
  const elements = [];
  for (const site of (await given.sites()).slice(0, SAMPLED)) {
    const civic = await setUp('convert a known position', () => gcs.reverse(pointAt(site)));
    if (!sameText(civic.RD, site.civic.RD)) continue;
    // Another address on the street may be in another town.
    for (const name of names.filter((each) => isAddressOf(civic, site) || !['A2', 'A3'].includes(each))) {
      const held = site.civic[name];
      if (held) elements.push({ name, site, label: `${name} of ${spoken(site.civic)}`, got: civic[name], held });
    }
  }
  return elements.length > 0
    ? elements
    : untested('needs an address point whose position is converted to its own street: set options.addresses');
}

dataCheck('elements-agree-with-the-data', ['reverse.elements'], async (fixtures) => {
  const isCode = (state: string): boolean => /^[A-Z\d]{1,3}$/i.test(state);
  const short = (text = ''): string => text.replace(/ (county|parish)$|^(city|town|village) of /i, '');

  const given = (await elementsOf(fixtures, ['country', 'A1', 'A2', 'A3'])).filter(({ got }) => got !== undefined);
  if (given.length === 0) notApplicable('the answers have none of these elements, which are optional');

  for (const { name, label, got = '', held, site } of given) {
    // RFC 5139, 3.4 only recommends a state's code. Its name passes here, and address-is-complete warns of it.
    const isMisplaced = [site.civic.A2, site.civic.A3].some((other) => sameText(short(got), short(other)));
    if (name === 'A1' && isCode(got) !== isCode(held) && !isMisplaced) continue;
    expect(got, label).toSatisfy(() => sameText(short(got), short(held)), held);
  }
});

dataCheck('address-is-complete', ['reverse.complete'], async (fixtures) => {
  for (const { label, got, held } of await elementsOf(fixtures, ['country', 'A1', 'A3', 'PRD', 'STP', 'STS', 'POD']))
    expect(got, label).toSatisfy(() => got !== undefined && (/^A3/.test(label) || sameText(got, held)), held);
});

for (const [name, shapeAt] of Object.entries(SHAPES)) {
  dataCheck(`${name}-is-converted`, ['reverse.shapes'], async ({ gcs, given, holdings }) => {
    const site = await given.site();

    expectAddressFor(await gcs.reverse(shapeAt(site.at)), site, holdings);
  });
}

dataCheck('polygon-is-converted', ['reverse.shapes'], async ({ gcs, given, holdings }) => {
  const site = await given.site();
  const shape: Shape = { type: 'Polygon', ring: ringAround(site.at) };
  const compact = pidfLo({ shape });
  const spelledOut = compact.replace(toXml(shapeElement(shape)), toXml(shapeElement(shape, 'pos')));

  for (const document of [compact, spelledOut])
    expectAddressFor(addressIn(await gcs.send(REVERSE, document)), site, holdings);
});

dataCheck('arc-band-is-not-its-origin', ['reverse.arc-band'], async ({ gcs, given, holdings }) => {
  const site = await given.site();

  expectAddressFor(await gcs.reverse(bandThrough(site.at, 400)), site, holdings);
});

dataCheck('open-sea-has-no-address', ['reverse.far-away'], async ({ gcs }) => {
  const reply = await gcs.send(REVERSE, pidfLo({ shape: { type: 'Point', centre: OPEN_SEA } }));

  expectNotConverted(reply, 'a point in the South Pacific');
});
