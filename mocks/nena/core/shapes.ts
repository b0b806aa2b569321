/** Where a shape of RFC 5491 lies on the ground. Heights are left out. */
import { centerOfMass } from '@turf/center-of-mass';
import { radiansToDegrees } from '@turf/helpers';
import type { Position } from 'geojson';
import { flat, moved, wrapLongitude } from '../../../formats/geometry/distances.js';
import type { Shape } from '../../../formats/pidf-lo/index.js';

type LngLat = [number, number];

const DEGREES_PER_STEP = 5;
const ELLIPSE_STEPS = 72;

/** The centre of a ring's area. It is worked out relative to the first corner, so the ring may cross the antimeridian. */
function centroid(ring: Position[]): LngLat {
  const [lng, lat] = flat(ring[0] ?? []);
  const corners = ring.map(flat).map(([x, y]) => [wrapLongitude(x - lng), y - lat]);
  const [east, north] = flat(centerOfMass({ type: 'Polygon', coordinates: [corners] }).geometry.coordinates);
  return [wrapLongitude(lng + east), lat + north];
}

/** Points along an arc that starts at a true bearing and turns clockwise by `sweep` degrees. A full turn is closed. */
function arc(centre: Position, metres: number, start: number, sweep: number): LngLat[] {
  const turn = Math.max(-360, Math.min(360, sweep));
  const steps = Math.max(1, Math.ceil(Math.abs(turn) / DEGREES_PER_STEP));
  return Array.from({ length: steps + 1 }, (_, step) => moved(centre, metres, start + (((turn * step) / steps) % 360)));
}

/** One place that stands for the shape. For an arc band it is the middle of the band, not the point that it is drawn around. */
export function centreOf(shape: Shape): LngLat {
  if ('ring' in shape) return centroid(shape.ring);
  if (shape.type !== 'ArcBand' || (shape.innerRadius === 0 && shape.openingAngle >= 360)) return flat(shape.centre);
  const bearing = (shape.startAngle % 360) + shape.openingAngle / 2;
  return moved(shape.centre, shape.innerRadius / 2 + shape.outerRadius / 2, bearing);
}

/** A closed ring around the shape; for a Point, just its position. */
export function outlineOf(shape: Shape): LngLat[] {
  if ('ring' in shape) return shape.ring.map(flat);
  const centre = flat(shape.centre);
  if (shape.type === 'Point') return [centre];
  if ('radius' in shape) return arc(centre, shape.radius, 0, -360);
  if (shape.type === 'ArcBand') {
    const [outer = [], inner = []] = [shape.outerRadius, shape.innerRadius].map((radius) =>
      arc(centre, radius, shape.startAngle, shape.openingAngle),
    );
    return [...inner, ...outer.reverse(), ...inner.slice(0, 1)];
  }
  return Array.from({ length: ELLIPSE_STEPS + 1 }, (_, step) => {
    const turn = (-2 * Math.PI * (step % ELLIPSE_STEPS)) / ELLIPSE_STEPS;
    const [along, across] = [shape.semiMajorAxis * Math.cos(turn), shape.semiMinorAxis * Math.sin(turn)];
    return moved(centre, Math.hypot(along, across), shape.orientation + radiansToDegrees(Math.atan2(across, along)));
  });
}
