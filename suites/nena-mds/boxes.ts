/** Boxes in degrees, as west, south, east and north, and how shapes lie to them. */
import { booleanIntersects } from '@turf/boolean-intersects';
import type { Geometry, LngLat } from '../../formats/geometry/model.js';
import { boxRing } from '../../formats/geometry/shapes.js';
import { envelopeAround } from '../../formats/geopackage/geometry.js';
import type { Envelope } from '../../formats/geopackage/model.js';
import { positionsOf } from '../../formats/gml/geometry.js';
import { grown } from '../common/nena/positions.js';

export type { LngLat };
export type Box = Envelope;
export type Shape = Geometry;
export interface Shaped {
  shapes: Shape[];
}

export const vertices = (...features: Shaped[]): LngLat[] =>
  features.flatMap(({ shapes }) => shapes.flatMap(positionsOf));

export const boxOf = (positions: number[][]): Box => envelopeAround(positions) ?? [0, 0, 0, 0];

export const around = ([lng, lat]: LngLat, across: number, up = across): Box => grown([lng, lat, lng, lat], across, up);

export const transposed = ([west, south, east, north]: Box): Box => [south, west, north, east];

export function holds([west, south, east, north]: Box, [lng, lat]: LngLat): boolean {
  return lng >= west && lng <= east && lat >= south && lat <= north;
}

/** A stated extent is approximate, and may be older than the data. One that spans the antimeridian bounds only latitude. */
export function roughlyHolds([west, south, east, north]: Box, position: LngLat): boolean {
  const extent: Box = west > east ? [-180, south, 180, north] : [west, south, east, north];
  return Math.abs(position[1]) <= 90 && holds(grown(extent, 0.5), position);
}

export function meets({ shapes }: Shaped, box: Box): boolean {
  const [west, south, east, north] = box;
  return shapes.some((shape) => {
    const positions = positionsOf(shape);
    if (positions.some((position) => holds(box, position))) return true;
    const [left, bottom, right, top] = boxOf(positions);
    if (left > east || right < west || bottom > north || top < south) return false;
    return booleanIntersects(shape, { type: 'Polygon', coordinates: [boxRing([west, south], [east, north])] });
  });
}

/** The straight pieces of lines and of outlines. */
export function segments({ shapes }: Shaped): [LngLat, LngLat][] {
  return shapes
    .flatMap((shape) => (shape.type === 'Polygon' ? shape.coordinates : [positionsOf(shape)]))
    .flatMap((path) => path.slice(1).map((end, index): [LngLat, LngLat] => [path[index] ?? end, end]));
}

export function between([x, y]: LngLat, [toX, toY]: LngLat, share = 0.5): LngLat {
  return [x + (toX - x) * share, y + (toY - y) * share];
}

export const centreOf = ([west, south, east, north]: Box): LngLat => between([west, south], [east, north]);

/** With no exponent, and no more digits than mean anything. */
export const listed = (numbers: readonly number[]): string =>
  numbers.map((each) => each.toFixed(9).replace(/\.?0+$/, '')).join(',');

export const placeName = ([lng, lat]: LngLat): string => `latitude ${listed([lat])}, longitude ${listed([lng])}`;
