/** Reverse geocode: the address point nearest to a shape's centre, or a number along a nearer centre line. */
import { degreesToRadians, lengthToDegrees } from '@turf/helpers';
import type { Position } from 'geojson';
import { positionsOf } from '../../../../formats/geopackage/geometry.js';
import type { Envelope } from '../../../../formats/geopackage/model.js';
import { ADDRESSES, ROADS } from '../../../../formats/nena/layers.js';
import { metresApart } from '../../../../formats/geometry/distances.js';
import type { Civic, Location, Shape } from '../../../../formats/pidf-lo/index.js';
import { centreOf, outlineOf } from '../../core/shapes.js';
import { civicOfAddress, civicOfRoad } from '../../core/civic-fields.js';
import type { Atlas, Held } from '../../core/atlas.js';
import { rangeOf, sideHolds } from '../../core/conversion/index.js';
import { nearestOnLine } from './lines.js';

interface Nearby {
  civic: Civic;
  metres: number;
}

const FIRST_SEARCH_METRES = 8;
/** An address point this close is taken even when a road is closer. */
const AT_THE_SITE_METRES = 50;
const LEAST_REACH_METRES = 250;
const MOST_REACH_METRES = 2000;

function boxAround([lng = 0, lat = 0]: Position, metres: number): Envelope {
  const height = lengthToDegrees(metres, 'meters');
  const width = height / Math.max(0.01, Math.cos(degreesToRadians(lat)));
  return [lng - width, lat - height, lng + width, lat + height];
}

function besideRoad(road: Held, place: Position): Nearby {
  const { metres, share, side: own } = nearestOnLine(road.geometry, place);
  const side = rangeOf(road, own) ? own : own === 'L' ? 'R' : 'L';
  const { from = 0, to = 0 } = rangeOf(road, side) ?? {};
  const exact = from + share * (to - from);
  const [number] = [-1, 0, 1]
    .map((step) => Math.round(exact) + step)
    .filter((each) => sideHolds(road, side, each))
    .sort((a, b) => Math.abs(a - exact) - Math.abs(b - exact));
  const civic =
    number === undefined
      ? civicOfRoad(road.properties, own)
      : { ...civicOfRoad(road.properties, side), HNO: String(number) };
  return { civic, metres };
}

export class ReverseGeocoder {
  constructor(private readonly atlas: Atlas) {}

  reverse(shape: Shape): Location | undefined {
    const [place, reach] = [this.centre(shape), this.reach(shape)];
    const point = this.nearestPoint(place, reach);
    const road =
      point && point.metres <= AT_THE_SITE_METRES ? undefined : this.nearestRoad(place, point?.metres ?? reach);
    const found = road ?? point;
    return found && { civic: found.civic };
  }

  centre(shape: Shape): Position {
    return centreOf(shape);
  }

  /** How many metres from the centre an address may be. */
  reach(shape: Shape): number {
    const centre = centreOf(shape);
    const extent = outlineOf(shape).reduce(
      (most, corner) => Math.max(most, metresApart(centre, corner) || 0),
      LEAST_REACH_METRES,
    );
    return Math.min(extent, MOST_REACH_METRES);
  }

  nearestPoint(place: Position, reach: number): Nearby | undefined {
    return this.#nearest(ADDRESSES, place, reach, (point) => ({
      civic: this.addressOf(point),
      metres: metresApart(place, positionsOf(point.geometry)[0] ?? []),
    }));
  }

  addressOf(point: Held): Civic {
    return civicOfAddress(point.properties);
  }

  nearestRoad(place: Position, reach: number): Nearby | undefined {
    return this.#nearest(ROADS, place, reach, (road) => besideRoad(road, place));
  }

  /** The search widens by steps, so that it reads few features where they are dense. */
  #nearest(layer: string, place: Position, reach: number, measure: (feature: Held) => Nearby): Nearby | undefined {
    for (let radius = Math.min(FIRST_SEARCH_METRES, reach); ; radius = Math.min(2 * radius, reach)) {
      const [found] = this.atlas
        .near(layer, boxAround(place, radius))
        .map(measure)
        .sort((a, b) => a.metres - b.metres);
      if (found && found.metres <= radius) return found;
      if (radius >= reach) return undefined;
    }
  }
}
