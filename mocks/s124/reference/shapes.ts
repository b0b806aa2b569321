/** Intersection on a map that wraps round at the antimeridian. */
import { booleanIntersects } from '@turf/boolean-intersects';
import { positionsOf } from '../../../formats/gml/geometry.js';
import type { Geometry, LngLat } from '../../../formats/s124/model.js';

export type Bounds = [west: number, south: number, east: number, north: number];

export function mapPaths(geometry: Geometry, edit: (path: LngLat[]) => LngLat[]): Geometry {
  if (geometry.type === 'Polygon') return { type: 'Polygon', coordinates: geometry.coordinates.map(edit) };
  if (geometry.type === 'LineString') return { type: 'LineString', coordinates: edit(geometry.coordinates) };
  return { type: 'Point', coordinates: edit([geometry.coordinates])[0] ?? geometry.coordinates };
}

export function boundsOf(geometry: Geometry): Bounds {
  return positionsOf(geometry).reduce<Bounds>(
    ([w, s, e, n], [lng, lat]) => [Math.min(w, lng), Math.min(s, lat), Math.max(e, lng), Math.max(n, lat)],
    [Infinity, Infinity, -Infinity, -Infinity],
  );
}

export const boundsOverlap = (a: Bounds, b: Bounds): boolean =>
  a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

/** Lets longitudes run on past 180, so that each edge goes the short way. One from -180 to 180 spans the world. */
function unwrapped(geometry: Geometry): Geometry {
  const origin = positionsOf(geometry)[0]?.[0] ?? 0;
  const turnsBetween = (from: number, to: number): number =>
    Math.abs(to - from) > 180 && Math.abs(to - from) !== 360 ? Math.round((from - to) / 360) : 0;
  return mapPaths(geometry, (path) => {
    let previous = origin;
    let turns = 0;
    return path.map(([lng, lat]) => {
      turns += turnsBetween(previous, lng);
      previous = lng;
      return [lng + 360 * turns, lat];
    });
  });
}

export function planarIntersects(a: Geometry, b: Geometry): boolean {
  return boundsOverlap(boundsOf(a), boundsOf(b)) && booleanIntersects(a, b);
}

export function intersects(a: Geometry, b: Geometry): boolean {
  const [first, second] = [unwrapped(a), unwrapped(b)];
  const shifted = (by: number): Geometry => mapPaths(second, (path) => path.map(([lng, lat]) => [lng + by, lat]));
  return [0, 360, -360].some((by) => planarIntersects(first, shifted(by)));
}
