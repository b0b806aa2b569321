/** Geocode: from an address point if there is one, else by interpolation along a centre line. */
import type { Position } from 'geojson';
import { positionsOf } from '../../../../formats/geopackage/geometry.js';
import type { Geometry } from '../../../../formats/geopackage/model.js';
import type { Civic, Location, Shape } from '../../../../formats/pidf-lo/index.js';
import type { Atlas, Held } from '../../core/atlas.js';
import type { Side } from '../../core/civic-fields.js';
import {
  findAddressPoint,
  findRoadSide,
  rangeOf,
  sideHolds,
  type Match,
  type RoadMatch,
} from '../../core/conversion/index.js';
import { placeAlong } from './lines.js';

/** A position, and the address point or centre line that it comes from. */
interface Located {
  position: Position;
  source: Held;
}

const SETBACK_METRES = 10;

export class Geocoder {
  constructor(private readonly atlas: Atlas) {}

  geocode(civic: Civic): Location | undefined {
    const [position, source] = this.#locate(civic) ?? [];
    return position && source && { shape: this.shapeAt({ position, source }) };
  }

  #locate(civic: Civic): [Position | undefined, Held] | undefined {
    const point = this.addressPoint(civic)?.feature;
    // A feature's height is that of the ground, in no stated datum, so it is not passed on.
    if (point) return [positionsOf(point.geometry)[0]?.slice(0, 2), point];
    const road = this.roadSide(civic);
    return road && [this.placeAlong(road.feature.geometry, this.share(road), this.setback(road)), road.feature];
  }

  addressPoint(civic: Civic): Match | undefined {
    return findAddressPoint(this.atlas, civic);
  }

  roadSide(civic: Civic): RoadMatch | undefined {
    return findRoadSide(this.atlas, civic, (road, side, number) => this.sideHolds(road, side, number));
  }

  sideHolds(road: Held, side: Side, number: number): boolean {
    return sideHolds(road, side, number);
  }

  /** How far along its line the number is, from 0 to 1. */
  share({ feature, side, civic }: RoadMatch): number {
    const range = rangeOf(feature, side);
    return !range || range.from === range.to ? 0.5 : (Number(civic.HNO) - range.from) / (range.to - range.from);
  }

  /** Metres to the right of the line. */
  setback({ side }: RoadMatch): number {
    return side === 'R' ? SETBACK_METRES : -SETBACK_METRES;
  }

  placeAlong(line: Geometry, share: number, right: number): Position | undefined {
    return placeAlong(line, share, right);
  }

  /** The shape that is answered. */
  shapeAt({ position }: Located): Shape {
    return { type: 'Point', centre: position };
  }
}
