/** The suite's own view of sites and road sides, and its own measuring. */
import type { Position } from 'geojson';
import { positionsOf } from '../../formats/geopackage/geometry.js';
import type { Civic } from '../../formats/pidf-lo/index.js';
import { expectedAddress, expectedRoadSide, type Side } from '../common/nena/civic.js';
import type { KnownFeature } from '../common/nena/known.js';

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

const METRES_PER_DEGREE = 111_200;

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
  const near = Math.round(frontage.from + share * (frontage.to - frontage.from));
  return [near, near + 1].find((number) => holds(frontage, number)) ?? near - 1;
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

/** A line in metres east and north of a place. */
function seenFrom([lng = NaN, lat = NaN]: Position, line: Position[]): [number, number][] {
  const narrowing = Math.cos((lat * Math.PI) / 180);
  return line.map(([x = NaN, y = NaN]) => [
    (((x - lng + 540) % 360) - 180) * narrowing * METRES_PER_DEGREE,
    (y - lat) * METRES_PER_DEGREE,
  ]);
}

export function stationOf(place: Position, line: Position[]): Station {
  const points = seenFrom(place, line);
  let [nearest, length] = [{ along: 0, away: Infinity, left: 0 }, 0];
  for (const [index, [bx, by]] of points.entries()) {
    const [ax, ay] = points[index - 1] ?? [bx, by];
    const [dx, dy] = [bx - ax, by - ay];
    const step = Math.hypot(dx, dy);
    const part = step && Math.min(1, Math.max(0, -(ax * dx + ay * dy) / step ** 2));
    const away = Math.hypot(ax + part * dx, ay + part * dy);
    const along = length + part * step;
    if (away <= nearest.away) nearest = { along, away, left: Math.sign(dy * ax - dx * ay) * away };
    length += step;
  }
  return { ...nearest, length };
}

/** Metres from a place to the area within a ring; 0 inside. */
export function metresOutside(place: Position, ring: Position[]): number {
  const points = seenFrom(place, ring);
  const crossings = points.filter(([bx, by], index) => {
    const [ax, ay] = points[index - 1] ?? [bx, by];
    return ay > 0 !== by > 0 && ax - (ay * (bx - ax)) / (by - ay) > 0;
  });
  return crossings.length % 2 === 1 ? 0 : stationOf(place, ring).away;
}
