/** The vertices of arcs and boxes on the globe. */
import { moved, wrapLongitude } from './distances.js';
import type { LngLat } from './model.js';

const DEGREES_PER_STEP = 5;

/** Points along an arc that starts at a true bearing and turns clockwise by `sweep` degrees. A full turn is closed. */
export function arcPoints(centre: LngLat, metres: number, start: number, sweep: number): LngLat[] {
  const turn = Math.max(-360, Math.min(360, sweep));
  const steps = Math.max(1, Math.ceil(Math.abs(turn) / DEGREES_PER_STEP));
  return Array.from({ length: steps + 1 }, (_, step) => moved(centre, metres, start + (((turn * step) / steps) % 360)));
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
