/** The ground that a shape of RFC 5491 covers, and how much of it lies in a boundary. Heights are left out. */
import type { Paths64 } from 'clipper2-ts';
import type { Position } from 'geojson';
import { envelopeAround } from '../../../../formats/geopackage/geometry.js';
import type { Envelope } from '../../../../formats/geopackage/model.js';
import { wrapLongitude } from '../../../../formats/geometry/distances.js';
import { Areas, clipper } from '../../../../formats/nena/areas.js';
import type { Shape } from '../../../../formats/pidf-lo/index.js';
import { centreOf, outlineOf } from '../../core/shapes.js';
import type { Boundary } from './model.js';

/** In degrees. It gives a grid of about a centimetre. */
const TOLERANCE = 1e-5;
/** A longer outline is thinned, since the work can grow with the square of its length. */
const MOST_CORNERS = 1000;
/** In metres. A circle with a longer radius covers over half of the earth, and is taken for all of it. */
const QUARTER_MERIDIAN = 10_000_000;
const EARTH = [-180, 180, 180, -180].map((longitude, index) => [longitude, index < 2 ? -90 : 90]);

/** The outline on a flat map. It runs on past 180° rather than jump, and is closed over a pole that it goes around. */
function flatRing(shape: Shape): Position[] {
  if ('radius' in shape && shape.radius > QUARTER_MERIDIAN) return EARTH;
  const outline = outlineOf(shape);
  const stride = Math.ceil(outline.length / MOST_CORNERS);
  let longitude = outline[0]?.[0] ?? 0;
  const ring = outline
    .filter((_, index) => index % stride === 0 || index === outline.length - 1)
    .map(([x, y]) => [(longitude += wrapLongitude(x - longitude)), y]);
  const start = ring[0]?.[0] ?? 0;
  const pole = centreOf(shape)[1] < 0 ? -90 : 90;
  return Math.abs(longitude - start) < 180 ? ring : [...ring, [longitude, pole], [start, pole]];
}

export class Footprint {
  readonly box: Envelope;
  private readonly grid: Areas;
  private readonly paths: Paths64;

  constructor(shape: Shape) {
    const ring = flatRing(shape);
    const crosses180 = ring.some(([x = 0]) => Math.abs(x) > 180);
    const rings = (crosses180 ? [-360, 0, 360] : [0]).map((turn) => ring.map(([x = 0, y = 0]) => [x + turn, y]));
    this.box = envelopeAround(rings.flat()) ?? [0, 0, 0, 0];
    this.grid = new Areas(TOLERANCE, centreOf(shape));
    this.paths = this.grid.paths(rings.map((each) => ({ type: 'Polygon', coordinates: [each] })));
  }

  /** The area that it shares with some polygons, in cells of the grid: good only for comparing. */
  overlapWith(parts: Boundary['parts']): number {
    const { areaPaths, intersect, FillRule } = clipper();
    const polygons = this.grid.paths([{ type: 'MultiPolygon', coordinates: parts }]);
    return areaPaths(intersect(this.paths, polygons, FillRule.NonZero));
  }

  /** The items that it overlaps, the greatest overlap first. Equal ones keep their order. */
  rank<Item>(items: Item[], partsOf: (item: Item) => Boundary['parts']): Item[] {
    return items
      .map((item) => ({ item, area: this.overlapWith(partsOf(item)) }))
      .filter(({ area }) => area > 0)
      .sort((a, b) => b.area - a.area)
      .map(({ item }) => item);
  }
}
