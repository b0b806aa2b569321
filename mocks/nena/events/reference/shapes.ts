/** The geometry behind gaps and overlaps, on a grid of 10⁻⁷ degrees, which is about a centimetre. */
import { degreesToRadians } from '@turf/helpers';
import type { Path64, Paths64 } from 'clipper2-ts';
import type { Position } from 'geojson';
import { Areas, clipper } from '../../../../formats/nena/areas.js';

/** Outer rings have a positive area, and holes a negative one. */
export type Shape = Paths64;

const TOLERANCE_DEGREES = 1e-5;

export const grid = new Areas(TOLERANCE_DEGREES, [0, 0]);

/** In grid steps: how far rounding can move an edge. */
const ROUNDING = 2;
/** In grid steps: the width of the band in which a shape's neighbours are looked for. */
const RIM = 20;

/** Of WGS 84. Turf measures on a sphere, which is out by enough to put a gap on the wrong side of the threshold. */
const POLAR_RADIUS = 6_356_752.314245;
const ECCENTRICITY = 0.0818191908426;

export const unite = (...shapes: Shape[]): Shape => clipper().union(shapes.flat(), clipper().FillRule.NonZero);
export const minus = (a: Shape, b: Shape): Shape => clipper().difference(a, b, clipper().FillRule.NonZero);
export const common = (a: Shape, b: Shape): Shape => clipper().intersect(a, b, clipper().FillRule.NonZero);
export const sizeOf = (shape: Shape): number => clipper().areaPaths(shape);
export const withoutHoles = (shape: Shape): Shape => unite(shape.filter((ring) => sizeOf([ring]) > 0));

function grown(shape: Shape, steps: number): Shape {
  const { inflatePaths, EndType, JoinType } = clipper();
  return shape.length > 0 ? inflatePaths(shape, steps, JoinType.Miter, EndType.Polygon) : [];
}

/** Fills every opening narrower than twice the reach. It stops just short of the outline, to leave no slivers. */
export const bridged = (shape: Shape, reach: number): Shape => grown(grown(shape, reach), -reach - 2 * ROUNDING);

/** A thin band around the outside. What share of it another shape covers is the share of the border that they have. */
export const rimOf = (shape: Shape): Shape => minus(grown(shape, RIM), shape);

/** The separate polygons of a shape, each with its holes. Slivers that come from rounding are let go. */
export function piecesOf(shape: Shape): Shape[] {
  const { pointInPolygon, PointInPolygonResult } = clipper();
  const rings = grown(grown(shape, -ROUNDING), ROUNDING)
    .map((ring) => ({ ring, size: sizeOf([ring]) }))
    .sort((a, b) => a.size - b.size);
  const pieces = rings.filter(({ size }) => size > 0).map(({ ring }): [Path64] => [ring]);
  for (const { ring: hole } of rings.filter(({ size }) => size < 0)) {
    const holds = ([outer]: [Path64]): boolean =>
      hole.every((point) => pointInPolygon(point, outer) !== PointInPolygonResult.IsOutside);
    pieces.find(holds)?.push(hole);
  }
  return pieces;
}

/** The area on WGS 84 between the equator and a latitude, for each radian of longitude. */
function zoneArea(latitude: number): number {
  const sine = Math.sin(degreesToRadians(latitude));
  const scaled = ECCENTRICITY * sine;
  return (POLAR_RADIUS ** 2 / 2) * (sine / (1 - scaled ** 2) + Math.atanh(scaled) / ECCENTRICITY);
}

/** On the ellipsoid, by Simpson's rule along each edge. Holes run clockwise, and so subtract. */
export function squareMetresOf(rings: Position[][]): number {
  let sum = 0;
  for (const ring of rings) {
    for (const [index, [x = 0, y = 0]] of ring.entries()) {
      const [nextX = 0, nextY = 0] = ring[(index + 1) % ring.length] ?? [];
      sum += (degreesToRadians(x - nextX) * (zoneArea(y) + 4 * zoneArea((y + nextY) / 2) + zoneArea(nextY))) / 6;
    }
  }
  return sum;
}
