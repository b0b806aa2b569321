import { expect, type Reply } from '../harness/index.js';
import { place } from '../common/mise/view.js';

export const KML = { Accept: 'application/kml' };

/** KML writes longitude first, in `coordinates` with commas or in `gx:coord` with spaces. */
export function placesInKml(response: Reply): string[] {
  expect(response).toHaveStatus(200);
  expect(response).toHaveMediaType('application/kml', 'application/vnd.google-earth.kml+xml');
  const root = response.xml();
  expect(root.localName, 'the root element').toEqual('kml');
  const tuples = [
    ...root.all('//*:coordinates').flatMap(({ text }) => text.replace(/\s*,\s*/g, ',').split(/\s+/)),
    ...root.all('//*:coord').map(({ text }) => text),
  ];
  return tuples.map((tuple) => tuple.split(/[\s,]+/).map(Number)).map(([lng = NaN, lat = NaN]) => place({ lat, lng }));
}
