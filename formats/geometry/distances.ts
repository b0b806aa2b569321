/** Turf's distances and bearings, in metres and for plain positions. Heights are left out. */
import { destination } from '@turf/destination';
import { distance } from '@turf/distance';
import type { Position } from 'geojson';
import type { LngLat } from './model.js';

const IN_METRES = { units: 'meters' } as const;

export const flat = ([lng = NaN, lat = NaN]: Position): LngLat => [lng, lat];

export const wrapLongitude = (lng: number): number => (Math.abs(lng) <= 180 ? lng : lng - 360 * Math.round(lng / 360));

export const metresApart = (a: Position, b: Position): number => distance(flat(a), flat(b), IN_METRES);

/** The place that is some metres away on a true bearing. */
export function moved(from: Position, metres: number, bearing: number): LngLat {
  const [lng, lat] = flat(destination(flat(from), metres, bearing, IN_METRES).geometry.coordinates);
  return [wrapLongitude(lng), lat];
}
