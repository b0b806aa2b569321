import { describe, expect, it } from 'vitest';
import { sampleCounty } from '../../fixtures/nena/county.js';
import { ALDER_FALLS, position, townFeature } from '../../fixtures/nena/plan.js';
import { decodeGeometry } from '../../formats/geopackage/geometry.js';
import { LOST, NO_RESPONDER } from '../../formats/lost/protocol.js';
import { flawsIn } from '../../formats/lost/structure.js';
import { civicElement, shapeElement } from '../../formats/pidf-lo/index.js';
import { civicOfAddress } from '../../mocks/nena/core/civic-fields.js';
import { DAY, SECOND } from '../../formats/time.js';
import { parseXml, toXml } from '../../formats/xml/index.js';
import { ADDRESSES, nenaMock } from './nena-support.js';

const ALDER_PSAP = 'sip:dispatch@psap.alder-falls.example';
const RESCUE = 'urn:emergency:service:responder.mountain_rescue';

const located = (content, profile = 'geodetic-2d') => `<location id="a" profile="${profile}">${content}</location>`;
const shaped = (shape) => located(toXml(shapeElement(shape)));
const point = (east, north) => shaped({ type: 'Point', centre: position(east, north) });
const query = (location, service = 'urn:service:sos', attributes = '') =>
  `<findService xmlns="${LOST.lost}" ${attributes}>${location}<service>${service}</service></findService>`;

function rescueArea(name, west, east, fields = {}) {
  const ring = [position(west, 1), position(east, 1), position(east, 4), position(west, 4), position(west, 1)];
  const values = { Agency_ID: 'a.example', AVcard_URI: 'https://a.example/', DsplayName: name, ...fields };
  const { properties, geometry } = townFeature(
    ALDER_FALLS,
    'ServiceBoundaryPolygon',
    `Rescue:${name}`,
    { ServiceURN: RESCUE, ServiceURI: `sip:${name}@a.example`, ...values },
    { type: 'Polygon', coordinates: [ring] },
  );
  return { type: 'Feature', properties, geometry: decodeGeometry(geometry) };
}

async function ecrf(...features) {
  const { mock, target } = await nenaMock({ http: true });
  const content = Buffer.from(JSON.stringify({ type: 'FeatureCollection', name: 'ServiceBoundaryPolygon', features }));
  if (features.length > 0) await mock.instance.act('publish', { name: 'areas.geojson', content });
  async function ask(body) {
    const response = await fetch(`${target.url}/Ecrf`, { method: 'POST', body });
    expect([response.status, response.headers.get('content-type')]).toEqual([200, 'application/lost+xml']);
    const root = parseXml(await response.text());
    expect(flawsIn(root)).toEqual([]);
    return root;
  }
  /** The URI, or the name of the error. */
  async function outcome(body) {
    const root = await ask(body);
    return root.textOf('lost:mapping/lost:uri', LOST) ?? root.elements[0].localName;
  }
  return { mock, ask, outcome };
}

describe('the ECRF', () => {
  it('routes addresses and shapes', async () => {
    const { outcome } = await ecrf();
    const [held] = sampleCounty().find(({ layer }) => layer.name === ADDRESSES).features;
    const civic = (fields) =>
      query(located(toXml(civicElement(civicOfAddress({ ...held.properties, ...fields }))), 'civic'));

    expect(await outcome(civic({}))).toBe(ALDER_PSAP);
    expect(await outcome(civic({ St_Name: 'Nowhere' }))).toBe('notFound');
    expect(await outcome(query(shaped({ type: 'Circle', centre: position(-2, 2), radius: 900 })))).toBe(ALDER_PSAP);
    expect(await outcome(query(point(-2, 2)))).toBe('notFound');
  });

  it('routes every shape by its greatest overlap', async () => {
    // The middle of each shape is in the narrow strip b.
    const { outcome } = await ecrf(rescueArea('a', 0, 3.9), rescueArea('b', 3.9, 4.1), rescueArea('c', 4.1, 4.3));
    const centre = position(4, 2.5);
    const ring = [position(3, 2), position(5, 2), position(5, 3), position(3, 3), position(3, 2)];
    const axes = { semiMajorAxis: 400, semiMinorAxis: 100, orientation: 90 };
    const shapes = [
      { type: 'Circle', centre, radius: 300 },
      { type: 'Sphere', centre, radius: 300 },
      { type: 'Ellipse', centre, ...axes },
      { type: 'Ellipsoid', centre, ...axes, verticalAxis: 10 },
      { type: 'ArcBand', centre, innerRadius: 200, outerRadius: 400, startAngle: 270, openingAngle: 180 },
      { type: 'ArcBand', centre, innerRadius: 200, outerRadius: 400, startAngle: 0, openingAngle: 360 },
      { type: 'Polygon', ring },
      { type: 'Polygon', ring: [...ring].reverse() },
      { type: 'Prism', ring, height: 3 },
    ];

    for (const shape of shapes) expect(await outcome(query(shaped(shape), RESCUE)), shape.type).toBe('sip:a@a.example');
    expect(await outcome(query(shaped({ type: 'Circle', centre, radius: 0 }), RESCUE))).toBe('sip:b@a.example');
  });

  it('routes a circle that covers the county from afar, and no other', async () => {
    const { outcome } = await ecrf();
    const circle = (centre, kilometres) =>
      outcome(query(shaped({ type: 'Circle', centre, radius: kilometres * 1000 })));

    expect(await circle([-72.6, 44.7], 40)).toMatch(/^sip:/);
    expect(await circle([-72.6, 44.7], 10)).toBe('notFound');
    expect(await circle([179.99, 44.52], 50), 'across 180°').toBe('notFound');
    expect(await circle([170, 80], 6000), 'around the pole').toMatch(/^sip:/);
    expect(await circle([170, 80], 3000), 'around the pole').toBe('notFound');
    expect(await circle([0, 0], 1e9)).toMatch(/^sip:/);
  });

  it('prefers a responder to a greater area with none', async () => {
    const { outcome } = await ecrf(rescueArea('a', 0, 4, { ServiceURI: NO_RESPONDER }), rescueArea('b', 4, 6));
    const circle = (east) => query(shaped({ type: 'Circle', centre: position(east, 2.5), radius: 300 }), RESCUE);

    expect([await outcome(circle(3.5)), await outcome(circle(2))]).toEqual([
      'sip:b@a.example',
      'serviceNotImplemented',
    ]);
  });

  it('serves the PSAP inside the ESInet, and ignores validateLocation for a point', async () => {
    const { ask } = await ecrf();

    const root = await ask(query(point(1, 1), 'urn:emergency:service:sos', 'validateLocation="true"'));

    expect(root.textOf('lost:mapping/lost:uri', LOST)).toBe(ALDER_PSAP);
    expect(root.all('lost:warnings', LOST)).toEqual([]);
  });

  it('lists services one level at a time, and by location', async () => {
    const { ask } = await ecrf(rescueArea('a', 0, 2, { ServiceURI: NO_RESPONDER }), rescueArea('b', 2, 4));
    const responder = 'urn:emergency:service:responder';
    async function list(location, service = '') {
      const name = location ? 'listServicesByLocation' : 'listServices';
      const root = await ask(
        `<${name} xmlns="${LOST.lost}">${location}${service && `<service>${service}</service>`}</${name}>`,
      );
      return root.textOf('lost:serviceList', LOST)?.match(/\S+/g) ?? root.elements[0].localName;
    }
    const [ems, fire, police] = ['ems', 'fire', 'police'].map((name) => `${responder}.${name}`);

    expect(await list('')).toEqual([responder, 'urn:emergency:service:sos', 'urn:service:sos']);
    expect(await list('', responder.toUpperCase())).toEqual([ems, fire, RESCUE, police]);
    expect(await list(point(3, 2), responder)).toEqual([ems, fire, RESCUE, police]);
    expect(await list(point(1, 2), responder)).toEqual([ems, fire, police]);
    expect(await list(point(-50, 2))).toBe('notFound');
  });

  it('gives the boundary by value, and says when it substitutes a service', async () => {
    const { ask } = await ecrf();

    const root = await ask(query(point(1, 1), 'urn:service:sos.marine', 'serviceBoundary="value"'));

    expect(root.textOf('//lost:serviceBoundary//*:pos', LOST)).toBe('44.51 -72.62');
    expect(root.all('lost:warnings/lost:serviceSubstitution', LOST)).toHaveLength(1);
  });

  it('splits a gap and an overlap down the middle', async () => {
    const { outcome } = await ecrf(rescueArea('a', 0, 1), rescueArea('b', 3, 5), rescueArea('c', 4, 7));

    const uris = await Promise.all([1.9, 2.1, 4.4, 4.6].map((east) => outcome(query(point(east, 2.5), RESCUE))));

    expect(uris).toEqual(['a', 'b', 'b', 'c'].map((name) => `sip:${name}@a.example`));
  });

  it('hands an area over when its clock passes the date', async () => {
    const date = new Date(Date.now() + DAY).toISOString();
    const areas = [rescueArea('old', 0, 4, { Expire: date }), rescueArea('new', 0, 4, { Effective: date })];
    const { mock, outcome } = await ecrf(...areas);

    expect(await outcome(query(point(2, 2), RESCUE))).toBe('sip:old@a.example');
    await mock.instance.act('clock', (2 * DAY) / SECOND);
    expect(await outcome(query(point(2, 2), RESCUE))).toBe('sip:new@a.example');
  });

  it('answers bad input with a LoST error', async () => {
    const { outcome } = await ecrf();
    const cases = [
      ['', 'badRequest'],
      ['<findService', 'badRequest'],
      ['<a>'.repeat(5000), 'badRequest'],
      [`<getServiceBoundary xmlns="${LOST.lost}" key="a"/>`, 'badRequest'],
      [`<listServicesByLocation xmlns="${LOST.lost}"/>`, 'badRequest'],
      [query(''), 'badRequest'],
      [query(point(1, 1), ''), 'badRequest'],
      [query(located('', 'what3words')), 'locationProfileUnrecognized'],
      [query(located('')), 'locationInvalid'],
      [query(shaped({ type: 'Point', centre: [0, 91] })), 'locationInvalid'],
      [query(point(1, 1), RESCUE), 'serviceNotImplemented'],
    ];

    for (const [body, error] of cases) expect(await outcome(body), body.slice(0, 200)).toBe(error);
  });
});
