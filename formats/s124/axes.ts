/** EPSG:4326 is latitude first, but some producers write longitude first. This finds out from the dataset itself. */
import { positionsOf } from '../gml/geometry.js';
import type { Geometry, LngLat } from './model.js';

export interface AxisEvidence {
  texts: readonly string[];
  envelope?: Geometry;
  country?: string;
}

type Test = (position: LngLat) => boolean;

const NEAR_DEGREES = 0.5;
const ROUNDING_DEGREES = 0.001;
const ANGLE = String.raw`(\d{1,3})[°º\s-]+(\d{1,2}(?:[.,]\d+)?)['′’\s]*`;
const QUOTED_POSITION = new RegExp(String.raw`\b${ANGLE}([NS])[\s,/-]*${ANGLE}([EW])\b`, 'g');

/** The waters of countries whose real datasets are longitude first, and hold no other sign of it. */
const HOME_WATERS: { country: RegExp; corners: LngLat[] }[] = [
  {
    country: /^(Canada|CAN?)$/i,
    corners: [
      [-142, 38],
      [-35, 90],
    ],
  },
];

const turn = ([lng, lat]: LngLat): LngLat => [lat, lng];

function turned(geometry: Geometry): Geometry {
  if (geometry.type === 'Point') return { type: 'Point', coordinates: turn(geometry.coordinates) };
  if (geometry.type === 'LineString') return { type: 'LineString', coordinates: geometry.coordinates.map(turn) };
  return { type: 'Polygon', coordinates: geometry.coordinates.map((ring) => ring.map(turn)) };
}

function quotedPositions(text: string): LngLat[] {
  const angle = ([degrees, minutes = '', side]: string[]): number =>
    (Number(degrees) + Number(minutes.replace(',', '.')) / 60) * (side === 'S' || side === 'W' ? -1 : 1);
  return [...text.matchAll(QUOTED_POSITION)].map((match) => [angle(match.slice(4, 7)), angle(match.slice(1, 4))]);
}

function within(corners: readonly LngLat[], margin: number): Test {
  return (position) =>
    ([0, 1] as const).every(
      (axis) =>
        corners.some((corner) => corner[axis] - margin <= position[axis]) &&
        corners.some((corner) => corner[axis] + margin >= position[axis]),
    );
}

/** What shows the axes to be swapped, strongest first. */
export type SwapSign = 'range' | 'text' | 'envelope' | 'country';

/** The strongest evidence that tells the two orders apart decides. Undefined when the positions stand as written. */
export function swapSign(written: LngLat[], { texts, envelope, country = '' }: AxisEvidence): SwapSign | undefined {
  const swapped = written.map(turn);
  const quoted = texts.flatMap(quotedPositions);
  const waters = HOME_WATERS.find((each) => each.country.test(country))?.corners ?? [];
  const signs: [SwapSign, (positions: LngLat[]) => boolean][] = [
    ['range', (positions) => positions.every(([, lat]) => Math.abs(lat) <= 90)],
    ['text', (positions) => quoted.some((place) => positions.some(within([place], NEAR_DEGREES)))],
    ['envelope', (positions) => positions.every(within(envelope ? positionsOf(envelope) : [], ROUNDING_DEGREES))],
    ['country', (positions) => positions.every(within(waters, 0))],
  ];
  const [sign, fits] = signs.find(([, each]) => each(written) !== each(swapped)) ?? [];
  return fits?.(swapped) ? sign : undefined;
}

/** The geometries at their true positions. */
export function withTrueAxes(geometries: Geometry[], evidence: AxisEvidence): Geometry[] {
  return swapSign(geometries.flatMap(positionsOf), evidence) ? geometries.map(turned) : geometries;
}
