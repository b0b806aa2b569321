/** Where a shape lies on the ground. Heights are left out. */
import type { Position } from 'geojson';
import { arcPoints, metresBetween, wrapLongitude } from '../geometry/shapes.js';
import type { Shape } from './model.js';

type LngLat = [number, number];

const RADIANS = Math.PI / 180;
const ELLIPSE_STEPS = 72;

const flat = ([lng = NaN, lat = NaN]: Position): LngLat => [lng, lat];

export const metresApart = (a: Position, b: Position): number => metresBetween(flat(a), flat(b));

/** The place that is some metres away on a true bearing. */
export const moved = (from: Position, metres: number, bearing: number): LngLat =>
  arcPoints(flat(from), metres, bearing, 0)[0] as LngLat;

/** The centre of a ring's area, or the mean of its corners if it has none. */
function centroid(ring: Position[]): LngLat {
  const [lng, lat] = flat(ring[0] ?? []);
  const corners = ring.map(flat).map(([x, y]): LngLat => [wrapLongitude(x - lng), y - lat]);
  let [area, x, y, meanX, meanY] = [0, 0, 0, 0, 0];
  for (const [index, [bx, by]] of corners.entries()) {
    const [ax, ay] = corners[index - 1] ?? [bx, by];
    const cross = ax * by - bx * ay;
    [area, x, y] = [area + cross, x + (ax + bx) * cross, y + (ay + by) * cross];
    [meanX, meanY] = [meanX + bx / corners.length, meanY + by / corners.length];
  }
  const [east, north] = Math.abs(area) < 1e-16 ? [meanX, meanY] : [x / (3 * area), y / (3 * area)];
  return [wrapLongitude(lng + east), lat + north];
}

/** One place that stands for the shape. For an arc band it is the middle of the band, not the point that it is drawn around. */
export function centreOf(shape: Shape): LngLat {
  if ('ring' in shape) return centroid(shape.ring);
  if (shape.type !== 'ArcBand' || (shape.innerRadius === 0 && shape.openingAngle >= 360)) return flat(shape.centre);
  return moved(shape.centre, (shape.innerRadius + shape.outerRadius) / 2, shape.startAngle + shape.openingAngle / 2);
}

/** A closed ring around the shape; for a Point, just its position. */
export function outlineOf(shape: Shape): LngLat[] {
  if ('ring' in shape) return shape.ring.map(flat);
  const centre = flat(shape.centre);
  if (shape.type === 'Point') return [centre];
  if ('radius' in shape) return arcPoints(centre, shape.radius, 0, -360);
  if (shape.type === 'ArcBand') {
    const [outer = [], inner = []] = [shape.outerRadius, shape.innerRadius].map((radius) =>
      arcPoints(centre, radius, shape.startAngle, shape.openingAngle),
    );
    return [...inner, ...outer.reverse(), ...inner.slice(0, 1)];
  }
  return Array.from({ length: ELLIPSE_STEPS + 1 }, (_, step) => {
    const turn = (-2 * Math.PI * (step % ELLIPSE_STEPS)) / ELLIPSE_STEPS;
    const [along, across] = [shape.semiMajorAxis * Math.cos(turn), shape.semiMinorAxis * Math.sin(turn)];
    return moved(centre, Math.hypot(along, across), shape.orientation + Math.atan2(across, along) / RADIANS);
  });
}
