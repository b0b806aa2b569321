/** What a suite draws its test boundaries with. */
import type { Position } from 'geojson';
import type { Fields } from './data-options.js';
import type { KnownFeature } from './known.js';

/** The four layers that every agency has, each with the service URN to use when no boundary of it is known. */
export const STANDARD_SERVICES: Record<string, string | undefined> = {
  PsapPolygon: 'urn:emergency:service:sos.psap',
  PolicePolygon: 'urn:emergency:service:responder.police',
  FirePolygon: 'urn:emergency:service:responder.fire',
  EmsPolygon: 'urn:emergency:service:responder.ems',
};

/** East and north of each corner in turn, in the figure's own units. */
export type Ring = number[];

export const box = (west: number, south: number, east: number, north: number): Ring => [
  ...[west, south, east, south],
  ...[east, north, west, north],
];

/** Each part is an outer ring and its holes, all given anticlockwise. */
export function drawn(parts: Ring[][], at: (east: number, north: number) => Position): KnownFeature['geometry'] {
  const closed = (ring: Ring, index: number): Position[] => {
    const corners = ring.flatMap((east, place) => (place % 2 === 0 ? [at(east, ring[place + 1] ?? 0)] : []));
    const positions = [...corners, ...corners.slice(0, 1)];
    return index === 0 ? positions : positions.reverse();
  };
  return { type: 'MultiPolygon', coordinates: parts.map((rings) => rings.map(closed)) };
}

/** Two halves of the square from 0 to 10. In the middle of their border, each reaches `reach` into the other. */
export function notchedHalves(half: number, reach: number): [west: Ring, east: Ring] {
  const [low, high] = [5 - half, 5 + half];
  return [
    [0, 0, 5, 0, 5, low, 5 + reach, low, 5 + reach, high, 5, high, 5, 10, 0, 10],
    [5, 0, 10, 0, 10, 10, 5, 10, 5, high, 5 - reach, high, 5 - reach, low, 5, low],
  ];
}

export function testBoundaryFields(ServiceURI: string, like?: KnownFeature): Fields {
  return {
    Agency_ID: like?.fields.Agency_ID ?? 'plumbline.example',
    AVcard_URI: like?.fields.AVcard_URI ?? 'https://plumbline.example/contact',
    DsplayName: 'PLUMBLINE TEST, NOT A REAL SERVICE',
    ServiceURI,
  };
}
