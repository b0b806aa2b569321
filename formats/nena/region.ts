import type { Position } from 'geojson';
import { envelopeAround, positionsOf } from '../geopackage/geometry.js';
import type { Envelope, Geometry } from '../geopackage/model.js';
import { Areas, polygonsOf } from './areas.js';

/** About a metre on the ground. In a projected system the tolerance is one unit: a metre or a foot. */
const TOLERANCE_DEGREES = 1e-5;

const MAX_BANDS = 4096;

/** A start, and the way from there to the end. */
interface Edge {
  x: number;
  y: number;
  dx: number;
  dy: number;
  /** Kept exact, so that two edges agree on the vertex that they share. */
  endY: number;
}

function edgeBetween([x = NaN, y = NaN]: Position, [endX = NaN, endY = NaN]: Position): Edge {
  return { x, y, dx: endX - x, dy: endY - y, endY };
}

function linesOf(geometry: Geometry): Position[][] {
  if (geometry.type === 'GeometryCollection') return geometry.geometries.flatMap(linesOf);
  if (geometry.type === 'MultiLineString') return geometry.coordinates;
  return geometry.type === 'LineString' ? [geometry.coordinates] : polygonsOf(geometry).flat();
}

/** The union of some polygons. Its edges are sorted into horizontal bands, so that a test looks at only a few. */
export class Region {
  private readonly tolerance: number;
  private readonly areas: Areas;
  private readonly envelope: Envelope;
  private readonly bands: Edge[][];
  private readonly ringStarts: Position[];

  constructor(private readonly polygons: Geometry[]) {
    const positions = polygons.flatMap(positionsOf).filter(([x, y]) => Number.isFinite(x) && Number.isFinite(y));
    this.envelope = envelopeAround(positions) ?? [0, 0, 0, 0];
    this.tolerance = this.envelope.every((bound) => Math.abs(bound) <= 360) ? TOLERANCE_DEGREES : 1;
    this.areas = new Areas(this.tolerance, [this.envelope[0], this.envelope[1]]);
    const rings = this.areas.union(polygons);
    this.ringStarts = rings.flatMap((ring) => ring.slice(0, 1));
    const edges = rings.flatMap((ring) => ring.map((end, index) => edgeBetween(ring.at(index - 1) ?? end, end)));
    this.bands = Array.from({ length: Math.min(MAX_BANDS, edges.length + 1) }, () => []);
    for (const edge of edges) for (const band of this.bandsAlong(edge)) band.push(edge);
  }

  /** A position of the geometry that is outside by more than the tolerance, if it has one. */
  strayPosition(geometry: Geometry): Position | undefined {
    const positions = positionsOf(geometry);
    const vertex = positions.find((position) => !this.contains(position));
    if (vertex || geometry.type === 'Point') return vertex;
    for (const line of linesOf(geometry)) {
      for (let index = 1; index < line.length; index++) {
        const stray = this.strayAlong(edgeBetween(line[index - 1] ?? [], line[index] ?? []));
        if (stray) return stray;
      }
    }
    // An area whose outline is inside may still lie over a hole.
    if (this.ringStarts.length < 2 || polygonsOf(geometry).length === 0) return undefined;
    const [minX, minY, maxX, maxY] = envelopeAround(positions) ?? this.envelope;
    const near = this.ringStarts.some(([x = NaN, y = NaN]) => x >= minX && x <= maxX && y >= minY && y <= maxY);
    return near ? this.areas.gaps([geometry], this.polygons)[0] : undefined;
  }

  /** A position in each part that the polygons leave uncovered. */
  gapsLeftBy(cover: Geometry[]): Position[] {
    return this.areas.gaps(this.polygons, cover);
  }

  private contains([x = NaN, y = NaN]: Position): boolean {
    const band = this.bands[this.bandAt(y)] ?? [];
    let inside = false;
    for (const edge of band) {
      if (edge.y > y !== edge.endY > y && x < edge.x + (edge.dx * (y - edge.y)) / edge.dy) inside = !inside;
    }
    return inside || band.some((edge) => distance(edge, x, y) <= this.tolerance);
  }

  /** A segment with both ends inside can leave only between two crossings of the outline. */
  private strayAlong(segment: Edge): Position | undefined {
    const cuts = [0, 1];
    for (const band of this.bandsAlong(segment)) {
      for (const edge of band) {
        const [x, y] = [edge.x - segment.x, edge.y - segment.y];
        const cross = segment.dx * edge.dy - segment.dy * edge.dx;
        const [cut, along] = [(x * edge.dy - y * edge.dx) / cross, (x * segment.dy - y * segment.dx) / cross];
        if (cut > 0 && cut < 1 && along >= -1e-9 && along <= 1 + 1e-9) cuts.push(cut);
      }
    }
    return cuts
      .sort((a, b) => a - b)
      .slice(1)
      .map((cut, index) => (cut + (cuts[index] ?? 0)) / 2)
      .map((middle) => [segment.x + middle * segment.dx, segment.y + middle * segment.dy])
      .find((position) => !this.contains(position));
  }

  private bandsAlong({ y, endY }: Edge): Edge[][] {
    const [low, high] = [Math.min(y, endY) - this.tolerance, Math.max(y, endY) + this.tolerance];
    return this.bands.slice(this.bandAt(low), this.bandAt(high) + 1);
  }

  private bandAt(y: number): number {
    const [, bottom, , top] = this.envelope;
    const band = Math.floor(((y - bottom) / (top - bottom || 1)) * this.bands.length);
    return Math.max(0, Math.min(this.bands.length - 1, band));
  }
}

function distance(edge: Edge, x: number, y: number): number {
  const along = ((x - edge.x) * edge.dx + (y - edge.y) * edge.dy) / (edge.dx ** 2 + edge.dy ** 2);
  const nearest = Math.max(0, Math.min(1, along));
  return Math.hypot(edge.x + nearest * edge.dx - x, edge.y + nearest * edge.dy - y);
}
