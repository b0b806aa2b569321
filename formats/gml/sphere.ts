import type { LngLat } from '../s124/model.js';

const EARTH_RADIUS_METRES = 6_371_008.8;
const RADIAN = Math.PI / 180;
const DEGREES_PER_STEP = 5;

export const wrapLongitude = (lng: number): number => (Math.abs(lng) <= 180 ? lng : lng - 360 * Math.round(lng / 360));

function destination([lng, lat]: LngLat, metres: number, bearing: number): LngLat {
  const [from, angle, course] = [lat * RADIAN, metres / EARTH_RADIUS_METRES, bearing * RADIAN];
  const sine = Math.sin(from) * Math.cos(angle) + Math.cos(from) * Math.sin(angle) * Math.cos(course);
  const east = Math.atan2(Math.sin(course) * Math.sin(angle) * Math.cos(from), Math.cos(angle) - Math.sin(from) * sine);
  return [wrapLongitude(lng + east / RADIAN), Math.asin(sine) / RADIAN];
}

/** Points along an arc that starts at a true bearing and turns clockwise by `sweep` degrees. A full turn is closed. */
export function arcPoints(centre: LngLat, metres: number, start: number, sweep: number): LngLat[] {
  const turn = Math.max(-360, Math.min(360, sweep));
  const steps = Math.max(1, Math.ceil(Math.abs(turn) / DEGREES_PER_STEP));
  return Array.from({ length: steps + 1 }, (_, step) =>
    destination(centre, metres, start + (((turn * step) / steps) % 360)),
  );
}

/** The ring of a box, which may cross the antimeridian. A wide box gets extra points, so that no edge is ambiguous. */
export function boxRing([west, south]: LngLat, [east, north]: LngLat): LngLat[] {
  const width = Math.min(360, east >= west ? east - west : east - west + 360);
  const between = width < 180 ? [] : [1, 2].map((third) => wrapLongitude(west + (width * third) / 3));
  const longitudes = [west, ...between, east];
  const bottom = longitudes.map((lng): LngLat => [lng, south]);
  const top = longitudes.map((lng): LngLat => [lng, north]).reverse();
  return [...bottom, ...top, [west, south]];
}

/** The great-circle distance. */
export function metresBetween([lngA, latA]: LngLat, [lngB, latB]: LngLat): number {
  const haversine = (degrees: number): number => Math.sin((degrees * RADIAN) / 2) ** 2;
  const sum = haversine(latB - latA) + Math.cos(latA * RADIAN) * Math.cos(latB * RADIAN) * haversine(lngB - lngA);
  return 2 * EARTH_RADIUS_METRES * Math.asin(Math.sqrt(sum));
}
