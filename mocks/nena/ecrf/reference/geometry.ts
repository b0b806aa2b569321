/** A border is a straight line in degrees, as a GIS draws it, and not a great circle. */
import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import { degreesToRadians, earthRadius } from '@turf/helpers';
import { nearestPointOnLine } from '@turf/nearest-point-on-line';
import type { Position } from 'geojson';
import type { Boundary } from './model.js';

/** From a place to the nearest point of a border, in metres. */
export interface Offset {
  east: number;
  north: number;
  metres: number;
}

/** Whether the place is in a polygon or on its border. */
export const encloses = (rings: Position[][], place: Position): boolean =>
  booleanPointInPolygon(place, { type: 'Polygon', coordinates: rings });

const metresIn = (degrees: number): number => degreesToRadians(degrees) * earthRadius;

/** Turf follows great circles. So the map is first centred on 0°, 0°, where they are as good as straight. */
export function offsetToBorder({ parts }: Boundary, [x = 0, y = 0]: Position): Offset {
  const narrowing = Math.cos(degreesToRadians(y));
  const coordinates = parts.flat().map((ring) => ring.map(([lng = x, lat = y]) => [(lng - x) * narrowing, lat - y]));
  const nearest = nearestPointOnLine({ type: 'MultiLineString', coordinates }, [0, 0], { units: 'metres' });
  const [east = 0, north = 0] = nearest.geometry.coordinates.map(metresIn);
  return { east, north, metres: nearest.properties.pointDistance };
}

/** Whether the two directions are more than 120 degrees apart. */
export const areOpposite = (a: Offset, b: Offset): boolean =>
  a.east * b.east + a.north * b.north < (-a.metres * b.metres) / 2;
