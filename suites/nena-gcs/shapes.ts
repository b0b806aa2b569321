/** The suite's own reading of the shapes that a target answers with (RFC 5491, 5.2). */
import { centerOfMass } from '@turf/center-of-mass';
import { degreesToRadians } from '@turf/helpers';
import type { Position } from 'geojson';
import { flat, moved, wrapLongitude } from '../../formats/geometry/distances.js';
import type { Shape } from '../../formats/pidf-lo/index.js';

const STEPS = 72;

/** Bearings at equal steps, both ends included. */
const bearings = (from: number, through: number): number[] =>
  Array.from({ length: STEPS + 1 }, (_, step) => from + (Math.min(360, through) * step) / STEPS);

/** The same positions, with longitudes that run on past 180 degrees where that keeps them near `place`. */
export const near = ([lng = NaN]: Position, line: Position[]): Position[] =>
  line.map(flat).map(([x, y]) => [lng + wrapLongitude(x - lng), y]);

export function centreOf(shape: Shape): [number, number] {
  if ('ring' in shape) {
    const coordinates = [near(shape.ring[0] ?? [], shape.ring)];
    const [lng, lat] = flat(centerOfMass({ type: 'Polygon', coordinates }).geometry.coordinates);
    return [wrapLongitude(lng), lat];
  }
  if (shape.type !== 'ArcBand') return flat(shape.centre);
  const { centre, innerRadius, outerRadius, startAngle, openingAngle } = shape;
  const isDisc = innerRadius === 0 && openingAngle >= 360;
  return moved(
    centre,
    isDisc ? 0 : innerRadius + (outerRadius - innerRadius) / 2,
    (startAngle % 360) + openingAngle / 2,
  );
}

/** The positions along the shape's edge. A Point has one. */
export function edgeOf(shape: Shape): Position[] {
  if ('ring' in shape) return shape.ring.map(flat);
  const { centre } = shape;
  if (shape.type === 'Point') return [flat(centre)];
  if ('radius' in shape) return bearings(0, 360).map((bearing) => moved(centre, shape.radius, bearing));
  if (shape.type === 'ArcBand') {
    const sweep = bearings(shape.startAngle, Math.max(-360, shape.openingAngle));
    return [
      ...sweep.map((bearing) => moved(centre, shape.outerRadius, bearing)),
      ...sweep.toReversed().map((bearing) => moved(centre, shape.innerRadius, bearing)),
      moved(centre, shape.outerRadius, shape.startAngle),
    ];
  }
  const { semiMajorAxis, semiMinorAxis, orientation } = shape;
  return bearings(0, 360)
    .map(degreesToRadians)
    .map((angle) => {
      const onMajorAxis = moved(centre, semiMajorAxis * Math.cos(angle), orientation);
      return moved(onMajorAxis, semiMinorAxis * Math.sin(angle), orientation + 90);
    });
}
