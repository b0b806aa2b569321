import { readPidfLo, writePidfLo, type Location, type Shape } from '../../formats/pidf-lo/index.js';
import { parseXml } from '../../formats/xml/index.js';

/** One of each shape of RFC 5491, a few metres across, at a place. */
export function shapesAt([lng, lat]: number[]): Shape[] {
  const [centre, raised] = [
    [lng, lat],
    [lng, lat, 12.5],
  ];
  const corners = [
    [-1, 1],
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  const ring = corners.map(([east, north]) =>
    [lng + east / 20_000, lat + north / 20_000].map((each) => Number(each.toFixed(8))),
  );
  const axes = { semiMajorAxis: 8, semiMinorAxis: 3.5, orientation: 100 };
  return [
    { type: 'Point', centre },
    { type: 'Point', centre: raised },
    { type: 'Circle', centre, radius: 10 },
    { type: 'Ellipse', centre, ...axes },
    { type: 'ArcBand', centre, innerRadius: 0, outerRadius: 6, startAngle: 350, openingAngle: 40 },
    { type: 'Polygon', ring },
    { type: 'Sphere', centre: raised, radius: 5 },
    { type: 'Ellipsoid', centre: raised, ...axes, verticalAxis: 2 },
    { type: 'Prism', ring: ring.map((corner) => [...corner, 0]), height: 2.4 },
  ];
}

/** A client of a plain-HTTP mock's Geocode Service. */
export function gcsAt(url: string) {
  async function post(operation: string, body: string) {
    const response = await fetch(`${url}/Gcs/v1/${operation}`, { method: 'POST', body, redirect: 'manual' });
    const text = await response.text();
    const document = response.ok ? parseXml(text).text : '';
    const [result] = response.ok ? readPidfLo(document).locations : [];
    return { status: response.status, location: response.headers.get('location'), text, document, ...result };
  }
  const convert = (location: Location) =>
    post(location.civic ? 'Geocode' : 'ReverseGeocode', JSON.stringify(writePidfLo({ locations: [location] })));
  return { post, convert };
}
