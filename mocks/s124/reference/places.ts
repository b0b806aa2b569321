/** The UN/LOCODEs that the mock knows. A warning belongs to a port when it comes within its radius. */
import { destination } from '@turf/destination';
import type { Geometry, LngLat } from '../../../formats/geometry/model.js';

export const PLACES = [
  { code: 'DEBRV', lat: 53.55, lng: 8.58 },
  { code: 'DEHAM', lat: 53.54, lng: 9.97 },
  { code: 'DEKEL', lat: 54.33, lng: 10.15 },
  { code: 'DKCPH', lat: 55.69, lng: 12.61 },
  { code: 'DKSKA', lat: 57.72, lng: 10.59 },
  { code: 'SEGOT', lat: 57.69, lng: 11.87 },
  { code: 'NLRTM', lat: 51.95, lng: 4.14 },
  { code: 'GBDVR', lat: 51.12, lng: 1.33 },
  { code: 'CAHAL', lat: 44.64, lng: -63.56 },
  { code: 'CAVAN', lat: 49.29, lng: -123.11 },
  { code: 'SGSIN', lat: 1.26, lng: 103.83 },
  { code: 'FJSUV', lat: -18.13, lng: 178.42 },
] as const;

const RADIUS_NAUTICAL_MILES = 12;
const CORNERS = 72;

function surroundings({ lat, lng }: (typeof PLACES)[number]): Geometry {
  const ring = Array.from({ length: CORNERS + 1 }, (_, corner) => {
    const bearing = ((corner % CORNERS) * 360) / CORNERS;
    return destination([lng, lat], RADIUS_NAUTICAL_MILES, bearing, { units: 'nauticalmiles' }).geometry
      .coordinates as LngLat;
  });
  return { type: 'Polygon', coordinates: [ring] };
}

const AREAS = PLACES.map((place) => ({ code: place.code, area: surroundings(place) }));

/** The waters of a port, or of every port of a country. None for a code that is not known. */
export function watersOf(locode: string): Geometry[] {
  const wanted = locode.replace(/\s/g, '').toUpperCase();
  return AREAS.filter(({ code }) => code === wanted || code.slice(0, 2) === wanted).map(({ area }) => area);
}
