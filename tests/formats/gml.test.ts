import { expect, test } from 'vitest';
import { geometryElement, positionsOf, readGeometries } from '../../formats/gml/geometry.js';
import { parseXml, toXml } from '../../formats/xml/index.js';
import { WARNINGS } from '../support/s124-warnings.js';

const read = (xml: string) => readGeometries(parseXml(xml));
const arc = (sweep: number) =>
  `<Curve><segments><S100_ArcByCenterPoint><pos>0 180</pos><radius uom="NM">60</radius><startAngle>0</startAngle>
  <angularDistance>${sweep}</angularDistance></S100_ArcByCenterPoint></segments></Curve>`;

test.each([...WARNINGS.line.geometries, ...WARNINGS.polygon.geometries])('a $type survives writing', (geometry) => {
  expect(read(toXml(geometryElement(geometry, 'g')))).toEqual([geometry]);
});

test('latitude is written first, with no padding or exponent', () => {
  expect(geometryElement({ type: 'Point', coordinates: [1e-7, 50] }, 'g').text).toBe('50 0.0000001');
});

test('CRS84 is longitude first, and heights are dropped', () => {
  const xml =
    '<LineString srsName="urn:ogc:def:crs:OGC:1.3:CRS84" srsDimension="3"><posList>1 2 9 3 4 9</posList></LineString>';
  expect(read(xml)).toEqual([
    {
      type: 'LineString',
      coordinates: [
        [1, 2],
        [3, 4],
      ],
    },
  ]);
});

test('an open ring is closed', () => {
  const [polygon] = read(
    '<Polygon><exterior><LinearRing><posList>0 0 0 1 1 1</posList></LinearRing></exterior></Polygon>',
  );
  expect(positionsOf(polygon!).flat()).toEqual([0, 0, 1, 0, 1, 1, 0, 0]);
});

test('an envelope may cross the antimeridian or span the world', () => {
  const longitudes = (west: number, east: number) =>
    read(`<Envelope><lowerCorner>0 ${west}</lowerCorner><upperCorner>1 ${east}</upperCorner></Envelope>`)
      .flatMap(positionsOf)
      .map(([lng]) => lng);
  expect(longitudes(170, -170)).toEqual([170, -170, -170, 170, 170]);
  expect(longitudes(-180, 180).slice(0, 4)).toEqual([-180, -60, 60, 180]);
});

test('an arc is a line, and a circle a closed polygon', () => {
  const [quarter, circle] = read(`<a>${arc(90)}${arc(360)}</a>`);
  expect([quarter!.type, circle!.type]).toEqual(['LineString', 'Polygon']);
  expect(positionsOf(quarter!)[0]![1]).toBeCloseTo(1, 2);
  expect(positionsOf(quarter!).at(-1)![0]).toBeCloseTo(-179, 2);
  expect(positionsOf(circle!).at(-1)).toEqual(positionsOf(circle!)[0]);
});

test('links are followed, reversed and joined, and a loop ends', () => {
  const document =
    parseXml(`<d><Curve id="a"><posList>0 0 1 1</posList></Curve><Curve id="b"><posList>2 2 1 1</posList></Curve>
    <CompositeCurve id="c"><m href="#a"/><m><OrientableCurve orientation="-"><baseCurve href="#b"/></OrientableCurve></m></CompositeCurve>
    <CompositeCurve id="loop"><m href="#loop"/></CompositeCurve>
    <geometry><p href="#c"/><p href="#loop"/><p href="#absent"/></geometry></d>`);
  expect(readGeometries(document.first('geometry')!, document).map((each) => positionsOf(each).flat())).toEqual([
    [0, 0, 1, 1, 2, 2],
  ]);
});

test.each(['north east', '1', ''])('a point at "%s" is left out', (text) => {
  expect(read(`<Point><pos>${text}</pos></Point>`)).toEqual([]);
});
