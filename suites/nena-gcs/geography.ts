/** The suite's own view of sites and road sides, and its own measuring. */
import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import { nearestPointOnLine } from '@turf/nearest-point-on-line';
import type { Position } from 'geojson';
import { positionsOf } from '../../formats/geopackage/geometry.js';
import { flat, metresApart } from '../../formats/geometry/distances.js';
import type { Civic } from '../../formats/pidf-lo/index.js';
import { expectedAddress, expectedRoadSide, type Side } from '../common/nena/civic.js';
import type { KnownFeature } from '../common/nena/known.js';
import { near } from './shapes.js';

/** An address point. */
export interface Site {
  civic: Civic;
  at: Position;
}

/** One side of a centre line of one part. `from` is the number at the line's start. */
export interface Frontage {
  civic: Civic;
  side: Side;
  from: number;
  to: number;
  parity: string;
  line: Position[];
}

/** Where a place is beside a line, all in metres. */
export interface Station {
  along: number;
  away: number;
  /** `away`, negative on the right. */
  left: number;
  length: number;
}

const STEP_METRES = 10;

export const siteOf = ({ fields, geometry }: KnownFeature): Site => ({
  civic: expectedAddress(fields),
  at: positionsOf(geometry)[0]?.slice(0, 2) ?? [],
});

export function frontagesOf({ fields, geometry }: KnownFeature): Frontage[] {
  const line = positionsOf(geometry).map((position) => position.slice(0, 2));
  if (geometry.type === 'MultiLineString' && geometry.coordinates.length > 1) return [];
  return (['L', 'R'] as const)
    .map((side) => {
      const [from, to] = [Number(fields[`FromAddr_${side}`]), Number(fields[`ToAddr_${side}`])];
      return { civic: expectedRoadSide(fields, side), side, from, to, parity: String(fields[`Parity_${side}`]), line };
    })
    .filter(({ civic, from, to, parity }) => civic.RD && from + to > 0 && ['O', 'E', 'B'].includes(parity));
}

export function holds({ from, to, parity }: Frontage, number: number): boolean {
  return (number - from) * (number - to) <= 0 && (parity === 'B' || parity === (number % 2 ? 'O' : 'E'));
}

export const shareOf = ({ from, to }: Frontage, number: number): number =>
  from === to ? 0.5 : (number - from) / (to - from);

/** The frontage's number that is about this far along it. */
export function numberAt(frontage: Frontage, share: number): number {
  const nearest = Math.round(frontage.from + share * (frontage.to - frontage.from));
  return [nearest, nearest + 1].find((number) => holds(frontage, number)) ?? nearest - 1;
}

export const addressOn = ({ civic }: Frontage, number: number): Civic => ({ ...civic, HNO: String(number) });

const folded = (text = ''): string =>
  text
    .normalize('NFKD')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toLowerCase();

/** Whatever the case, accents and punctuation. */
export const sameText = (a?: string, b?: string): boolean => a === b || folded(a) === folded(b);

export function spoken({ HNP, HNO, HNS, PRM, PRD, STP, STPS, RD, STS, POD, POM, A3 }: Civic): string {
  return [[HNP, HNO, HNS, PRM, PRD, STP, STPS, RD, STS, POD, POM].filter(Boolean).join(' '), A3]
    .filter(Boolean)
    .join(', ');
}

export function stationOf(place: Position, line: Position[]): Station {
  const coordinates = near(place, line.length === 1 ? [...line, ...line] : line);
  const nearest = nearestPointOnLine({ type: 'LineString', coordinates }, flat(place), { units: 'meters' });
  const { pointDistance: away, totalDistance: along, segmentIndex } = nearest.properties;
  const index = Math.min(segmentIndex, coordinates.length - 2);
  const [[ax, ay], [bx, by], [x, y]] = [
    flat(coordinates[index] ?? []),
    flat(coordinates[index + 1] ?? []),
    flat(place),
  ];
  const left = Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax)) * away;
  const length = line.reduce((sum, end, at) => sum + metresApart(line[at - 1] ?? end, end), 0);
  return { along, away, left, length };
}

/** Metres from a place to the area within a ring; 0 inside. */
export function metresOutside(place: Position, ring: Position[]): number {
  const coordinates = [near(place, [...ring, ...ring.slice(0, 1)])];
  const isInside = ring.length > 2 && booleanPointInPolygon(flat(place), { type: 'Polygon', coordinates });
  return isInside ? 0 : stationOf(place, ring).away;
}

/** Places on the line at most a step apart, between two shares of its length. */
export function placesAlong(line: Position[], from: number, to: number): Position[] {
  const places = near(line[0] ?? [], line).flatMap((end, index, all) => {
    const [[ax, ay], [bx, by]] = [flat(all[index - 1] ?? end), flat(end)];
    const steps = Math.ceil(metresApart([ax, ay], end) / STEP_METRES) || 1;
    return Array.from({ length: steps }, (_, step) => [
      ax + ((bx - ax) * (step + 1)) / steps,
      ay + ((by - ay) * (step + 1)) / steps,
    ]);
  });
  let along = 0;
  const measured = places.map((place, index) => ({
    place,
    metres: (along += metresApart(places[index - 1] ?? place, place)),
  }));
  return measured
    .filter(({ metres }) => metres >= from * along - STEP_METRES && metres <= to * along + STEP_METRES)
    .map(({ place }) => place);
}
