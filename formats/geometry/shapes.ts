/** The vertices of arcs and boxes on the globe. */
import { destination } from '@turf/destination';
import { distance } from '@turf/distance';
import type { LngLat } from './model.js';

const DEGREES_PER_STEP = 5;

export const wrapLongitude = (lng: number): number => (Math.abs(lng) <= 180 ? lng : lng - 360 * Math.round(lng / 360));

function pointAt(from: LngLat, metres: number, bearing: number): LngLat {
  const [lng = 0, lat = 0] = destination(from, metres, bearing, { units: 'meters' }).geometry.coordinates;
  return [wrapLongitude(lng), lat];
}

/** Points along an arc that starts at a true bearing and turns clockwise by `sweep` degrees. A full turn is closed. */
export function arcPoints(centre: LngLat, metres: number, start: number, sweep: number): LngLat[] {
  const turn = Math.max(-360, Math.min(360, sweep));
  const steps = Math.max(1, Math.ceil(Math.abs(turn) / DEGREES_PER_STEP));
  return Array.from({ length: steps + 1 }, (_, step) =>
    pointAt(centre, metres, start + (((turn * step) / steps) % 360)),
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
export function metresBetween(from: LngLat, to: LngLat): number {
  return distance(from, to, { units: 'meters' });
}
