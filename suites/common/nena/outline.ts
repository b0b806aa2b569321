/** The suite's own geometry, by which it knows where a point belongs. */
import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import { degreesToRadians, earthRadius } from '@turf/helpers';
import type { Position } from 'geojson';
import { envelopeAround } from '../../../formats/geopackage/geometry.js';
import type { Envelope, Geometry } from '../../../formats/geopackage/model.js';
import { polygonsOf } from '../../../formats/nena/areas.js';

const METRES_NORTH = earthRadius * degreesToRadians(1);
const metresEast = (latitude: number): number => METRES_NORTH * Math.cos(degreesToRadians(latitude));

/** A position some metres east and north of another, to the centimetre. */
export function offset([x = 0, y = 0]: Position, east: number, north: number): Position {
  return [x + east / metresEast(y), y + north / METRES_NORTH].map((degrees) => Number(degrees.toFixed(7)));
}

/** Calls `visit` with the ends of each edge, in metres from the origin. */
function eachEdge(
  ring: Position[],
  [x = 0, y = 0]: Position,
  visit: (ax: number, ay: number, bx: number, by: number) => void,
): void {
  const scale = metresEast(y);
  let [ax, ay] = [NaN, NaN];
  for (const vertex of ring) {
    const bx = ((vertex[0] ?? x) - x) * scale;
    const by = ((vertex[1] ?? y) - y) * METRES_NORTH;
    if (!Number.isNaN(ax) && (ax !== bx || ay !== by)) visit(ax, ay, bx, by);
    ax = bx;
    ay = by;
  }
}

function encloses(ring: Position[], place: Position): boolean {
  const closed = [...ring, ...ring.slice(0, 1)];
  return ring.length > 2 && booleanPointInPolygon(place, { type: 'Polygon', coordinates: [closed] });
}

export class Outline {
  private readonly parts: Position[][][];
  private readonly box: Envelope;

  constructor(geometry: Geometry) {
    this.parts = polygonsOf(geometry);
    this.box = envelopeAround(this.parts.flat(2)) ?? [0, 0, 0, 0];
  }

  /** The shorter side of its bounding box, in metres. */
  get breadth(): number {
    const [west, south, east, north] = this.box;
    return Math.min((east - west) * metresEast(south), (north - south) * METRES_NORTH);
  }

  boxHolds([x = 0, y = 0]: Position, marginMetres = 0): boolean {
    const [west, south, east, north] = this.box;
    const margin = marginMetres / metresEast(y);
    return x >= west - margin && x <= east + margin && y >= south - margin && y <= north + margin;
  }

  /** The index of the part that holds the place, or -1. */
  partAt(place: Position): number {
    if (!this.boxHolds(place)) return -1;
    return this.parts.findIndex((rings) => rings.every((ring, index) => encloses(ring, place) === (index === 0)));
  }

  holds(place: Position): boolean {
    return this.partAt(place) >= 0;
  }

  hasHoleAt(place: Position): boolean {
    return this.parts.some((rings) => rings.slice(1).some((ring) => encloses(ring, place)));
  }

  /** Metres to the border. A server may take an edge for a great circle, so a long edge counts as that much nearer. */
  clearance(place: Position): number {
    const bend = Math.abs(Math.tan(degreesToRadians(place[1] ?? 0))) / (8 * earthRadius);
    let least = Infinity;
    for (const ring of this.parts.flat()) {
      eachEdge(ring, place, (ax, ay, bx, by) => {
        const squared = (bx - ax) ** 2 + (by - ay) ** 2;
        const share = Math.min(1, Math.max(0, (ax * (ax - bx) + ay * (ay - by)) / squared));
        least = Math.min(least, Math.hypot(ax + share * (bx - ax), ay + share * (by - ay)) - squared * bend);
      });
    }
    return least;
  }

  /** Positions at a distance from the border, on both sides of it, at about `count` places along it. */
  flanks(metres: number, count: number): Position[] {
    const edges = this.parts.flat().flatMap((ring) => ring.slice(1).map((end, index) => [ring[index] ?? end, end]));
    const stride = Math.ceil(edges.length / count);
    const shares = edges.length * 3 <= count ? [0.5, 0.2, 0.8] : [0.5];
    const found: Position[] = [];
    for (const edge of edges.filter((_, index) => index % stride === 0)) {
      const [start = []] = edge;
      eachEdge(edge, start, (_ax, _ay, east, north) => {
        const step = metres / Math.hypot(east, north);
        for (const share of shares)
          for (const side of [step, -step])
            found.push(offset(start, east * share - north * side, north * share + east * side));
      });
    }
    return found;
  }

  /** Positions inside, the farthest from the border first. */
  depths(): { place: Position; metres: number }[] {
    return [2, 5, 20, 200]
      .flatMap((divisor) => this.flanks(this.breadth / divisor, 12))
      .filter((place) => this.holds(place))
      .map((place) => ({ place, metres: this.clearance(place) }))
      .sort((a, b) => b.metres - a.metres);
  }
}
