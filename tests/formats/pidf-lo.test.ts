import { expect, test } from 'vitest';
import { InputError } from '../../formats/errors.js';
import { ADDRESSES, ROADS, standardLayer } from '../../formats/nena/layers.js';
import { metresApart } from '../../formats/geometry/distances.js';
import { CIVIC_ELEMENTS, readPidfLo, writePidfLo } from '../../formats/pidf-lo/index.js';
import { ADDRESS_FIELDS, civicOfAddress, civicOfRoad } from '../../mocks/nena/core/civic-fields.js';
import { centreOf, outlineOf } from '../../mocks/nena/core/shapes.js';
import { expectedAddress, expectedRoadSide } from '../../suites/common/nena/civic.js';
import { shapesAt } from '../support/locations.js';

const HERE = [-72.5, 44.5];
const SHAPES = shapesAt(HERE);
const written = (type: string) => writePidfLo({ locations: [{ shape: SHAPES.find((each) => each.type === type) }] });

test('every shape and civic element is read back as written, in order', () => {
  const civic = Object.fromEntries(
    Object.values(CIVIC_ELEMENTS)
      .flat()
      .map((name) => [name, `<${name}> & é`]),
  );
  const locations = [
    { holder: 'person', civic },
    ...SHAPES.map((shape) => ({ holder: 'tuple', shape })),
    { holder: 'device', civic, shape: SHAPES[0], method: 'GPS' },
  ];

  expect(readPidfLo(writePidfLo({ entity: 'pres:a@b.example', locations }))).toEqual({
    entity: 'pres:a@b.example',
    locations,
  });
});

test('latitude is written first, and radians are read as degrees', () => {
  const radians = written('Ellipse').replace('9102">100<', `9101">${Math.PI / 2}<`);

  expect(written('Point')).toContain('<gml:pos>44.5 -72.5</gml:pos>');
  expect(readPidfLo(radians).locations[0].shape.orientation).toBeCloseTo(90);
});

test.each([
  ['<presence', /not well-formed/],
  ['<presence/>', /no namespace/],
  [written('Point').replace('44.5 -72.5', '144.5 -72.5'), /not on the Earth/],
  [written('Point').replace('4326', '3857'), /srsName/],
  [written('Circle').replace('>10<', '>-1<'), /radius/],
  [written('Prism').replace('>2.4<', '>-2.4<'), /height/],
  [written('Circle').replace('9001', '9002'), /uom/],
  [written('Polygon').replace(/ \S+ \S+<\/gml:posList/, '</gml:posList'), /ring/],
])('bad input %# is refused by its cause', (text, cause) => {
  expect(() => readPidfLo(text)).toThrow(InputError);
  expect(() => readPidfLo(text)).toThrow(cause);
});

test("an ellipse's outline follows its orientation, and an arc band's centre is in the band", () => {
  const ellipse = outlineOf({ type: 'Ellipse', centre: HERE, semiMajorAxis: 100, semiMinorAxis: 10, orientation: 90 });
  const band = centreOf({
    type: 'ArcBand',
    centre: HERE,
    innerRadius: 900,
    outerRadius: 1100,
    startAngle: 340,
    openingAngle: 40,
  });

  expect(ellipse[0]).toEqual(ellipse.at(-1));
  expect(ellipse[0][1]).toBeCloseTo(HERE[1], 6);
  expect([ellipse[0], ellipse[18], band].map((each) => Math.round(metresApart(HERE, each)))).toEqual([100, 10, 1000]);
  expect(band[0]).toBeCloseTo(HERE[0], 6);
});

test('the centre of a ring across the antimeridian is inside it', () => {
  const ring = [
    [179, 0],
    [-177, 0],
    [-177, 2],
    [179, 2],
    [179, 0],
  ];

  expect(centreOf({ type: 'Polygon', ring })).toEqual([-179, 1]);
});

test('fields of the data model map to civic elements and back', () => {
  const fields = { Country: 'US', Add_Number: 0, St_PreTyp: 'Avenue', St_PreSep: 'of the', St_Name: 'Pines' };

  expect(standardLayer(ADDRESSES).columns.map(({ name }) => name)).toEqual(
    expect.arrayContaining(Object.values(ADDRESS_FIELDS)),
  );
  expect(civicOfAddress({ ...fields, A4: null })).toEqual({
    country: 'US',
    HNO: '0',
    STP: 'Avenue',
    STPS: 'of the',
    RD: 'Pines',
  });
  expect(civicOfRoad({ St_Name: 'Line', A3_L: 'West', A3_R: 'East' }, 'R')).toEqual({ RD: 'Line', A3: 'East' });
});

test("the mock's table of fields agrees with what the suites expect, in every element", () => {
  const ownNames = (layer: string) => Object.fromEntries(standardLayer(layer).columns.map(({ name }) => [name, name]));
  const [address, road] = [ownNames(ADDRESSES), ownNames(ROADS)];

  expect(civicOfAddress(address)).toMatchObject({ PRD: 'St_PreDir', POD: 'St_PosDir', PCN: 'Post_Comm' });
  expect(civicOfAddress(address)).toEqual(expectedAddress(address));
  for (const side of ['L', 'R'] as const) expect(civicOfRoad(road, side)).toEqual(expectedRoadSide(road, side));
});
