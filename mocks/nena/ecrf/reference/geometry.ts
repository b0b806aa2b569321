/** Degrees are taken as flat, as a GIS draws them. */
import type { Position } from 'geojson';
import type { Boundary } from './model.js';

const METRES_PER_DEGREE = 111_195;

/** The way from a place to a border, in metres. */
export interface Offset {
  east: number;
  north: number;
  metres: number;
}

/** A ray from a place inside crosses the rings an odd number of times. */
export function encloses(rings: Position[][], [x = NaN, y = NaN]: Position): boolean {
  let crossings = 0;
  for (const ring of rings) {
    for (let index = 1; index < ring.length; index++) {
      const [fromX = x, fromY = y] = ring[index - 1] ?? [];
      const [toX = x, toY = y] = ring[index] ?? [];
      if (fromY > y !== toY > y && x < fromX + ((toX - fromX) * (y - fromY)) / (toY - fromY)) crossings++;
    }
  }
  return crossings % 2 === 1;
}

export function offsetToBorder({ parts }: Boundary, [x = NaN, y = NaN]: Position): Offset {
  const narrowing = Math.cos((y * Math.PI) / 180);
  const local = ([lng = x, lat = y]: Position): [number, number] => [
    (lng - x) * narrowing * METRES_PER_DEGREE,
    (lat - y) * METRES_PER_DEGREE,
  ];
  let nearest: Offset = { east: 0, north: 0, metres: Infinity };
  for (const ring of parts.flat()) {
    const corners = ring.map(local);
    for (const [index, [toEast, toNorth]] of corners.entries()) {
      const [fromEast, fromNorth] = corners[index - 1] ?? [toEast, toNorth];
      const [run, rise] = [toEast - fromEast, toNorth - fromNorth];
      const along = Math.min(1, Math.max(0, -(fromEast * run + fromNorth * rise) / (run * run + rise * rise || 1)));
      const [east, north] = [fromEast + along * run, fromNorth + along * rise];
      const metres = Math.hypot(east, north);
      if (metres < nearest.metres) nearest = { east, north, metres };
    }
  }
  return nearest;
}

/** Whether the two ways are more than 120 degrees apart. */
export const areOpposite = (a: Offset, b: Offset): boolean =>
  a.east * b.east + a.north * b.north < (-a.metres * b.metres) / 2;
