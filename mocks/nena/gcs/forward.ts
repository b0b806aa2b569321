/** Geocode: from an address point if there is one, else by interpolation along a centre line. */
import type { Position } from 'geojson';
import { positionsOf } from '../../../formats/geopackage/geometry.js';
import type { Civic, Location, Shape } from '../../../formats/pidf-lo/index.js';
import type { Atlas, Held } from '../core/atlas.js';
import {
  findAddressPoint,
  findRoadSide,
  rangeOf,
  sideHolds,
  type Match,
  type RoadMatch,
} from '../core/conversion/index.js';
import type { Parts } from '../parts.js';
import { placeAlong } from './lines.js';

export interface ForwardParts {
  gcsGeocode(civic: Civic): Location | undefined;
  gcsAddressPoint(civic: Civic): Match | undefined;
  gcsRoadSide(civic: Civic): RoadMatch | undefined;
  gcsSideHolds: typeof sideHolds;
  /** How far along its line the number is, from 0 to 1. */
  gcsShare(match: RoadMatch): number;
  /** Metres to the right of the line. */
  gcsSetback(match: RoadMatch): number;
  gcsPlaceAlong: typeof placeAlong;
  gcsShapeAt(position: Position, source: Held): Shape;
}

const SETBACK_METRES = 10;

export function forward(atlas: Atlas, live: Parts): ForwardParts {
  function locate(civic: Civic): [Position | undefined, Held] | undefined {
    const point = live.gcsAddressPoint(civic)?.feature;
    // A feature's height is that of the ground, in no stated datum, so it is not passed on.
    if (point) return [positionsOf(point.geometry)[0]?.slice(0, 2), point];
    const road = live.gcsRoadSide(civic);
    return (
      road && [live.gcsPlaceAlong(road.feature.geometry, live.gcsShare(road), live.gcsSetback(road)), road.feature]
    );
  }

  return {
    gcsGeocode(civic) {
      const [position, source] = locate(civic) ?? [];
      return position && source && { shape: live.gcsShapeAt(position, source) };
    },
    gcsAddressPoint: (civic) => findAddressPoint(atlas, civic),
    gcsRoadSide: (civic) => findRoadSide(atlas, civic, live.gcsSideHolds),
    gcsSideHolds: sideHolds,
    gcsShare({ feature, side, civic }) {
      const range = rangeOf(feature, side);
      return !range || range.from === range.to ? 0.5 : (Number(civic.HNO) - range.from) / (range.to - range.from);
    },
    gcsSetback: ({ side }) => (side === 'R' ? SETBACK_METRES : -SETBACK_METRES),
    gcsPlaceAlong: placeAlong,
    gcsShapeAt: (centre) => ({ type: 'Point', centre }),
  };
}
