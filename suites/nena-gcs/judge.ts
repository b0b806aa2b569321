/**
 * Whether an answer stands for the same location. Section 4.5 allows for error and sets no tolerance, so a MUST
 * asks only that the answer is not another place. How close it comes is judged for inferred requirements.
 */
import { metresApart } from '../../formats/geometry/distances.js';
import type { Civic, Shape } from '../../formats/pidf-lo/index.js';
import { expect, fail, untested, type Reply } from '../harness/index.js';
import {
  addressOn,
  holds,
  metresOutside,
  sameText,
  shareOf,
  spoken,
  stationOf,
  type Frontage,
  type Site,
  type Station,
} from './geography.js';
import type { Holdings } from './probe.js';
import { centreOf, edgeOf } from './shapes.js';

const AT_A_SITE_METRES = 25;
const BESIDE_A_ROAD_METRES = 60;
/** A reverse geocode may name another address point that is this near. */
export const NEIGHBOUR_METRES = 100;
/** A shape that misses by more is another place, whatever is there. */
const ELSEWHERE_METRES = 500;
/** A shape with a larger radius says too little to count as close. */
const LARGEST_RADIUS_METRES = 300;
export const IN_PROPORTION = 0.15;
/** Halfway along passes for any number; the far end does not. */
export const NOT_THE_FAR_END = 0.55;

/** How far the shape reaches from its centre; 0 for a Point. */
export function radiusOf(shape: Shape): number {
  const centre = centreOf(shape);
  return edgeOf(shape).reduce((most, corner) => Math.max(most, metresApart(centre, corner)), 0);
}

export function described(shape: Shape): string {
  const [lng, lat] = centreOf(shape);
  const size = shape.type === 'Point' ? '' : ` that reaches ${Math.round(radiusOf(shape))} m`;
  return `a ${shape.type}${size} at latitude ${lat.toFixed(6)}, longitude ${lng.toFixed(6)}`;
}

/** Metres between the shape's edge and a site; 0 if the site is inside. */
const gapToSite = (shape: Shape, { at }: Site): number => metresOutside(at, edgeOf(shape));

const gapToRoad = (shape: Shape, { line }: Frontage): number =>
  Math.max(0, stationOf(centreOf(shape), line).away - radiusOf(shape));

export const metresBetween = (a: Shape, b: Shape): number => metresApart(centreOf(a), centreOf(b));

function failAt(shape: Shape, site: Site, remark = ''): never {
  const [lng, lat] = site.at;
  const away = Math.round(metresApart(centreOf(shape), site.at));
  return fail(
    `${spoken(site.civic)} is at latitude ${lat}, longitude ${lng}, but the answer is ${described(shape)}, ${away} m away${remark}`,
  );
}

const isCloseTo = (shape: Shape, site: Site): boolean =>
  gapToSite(shape, site) <= AT_A_SITE_METRES && radiusOf(shape) <= LARGEST_RADIUS_METRES;

/** For inferred requirements only. */
export function expectAt(shape: Shape, site: Site): void {
  if (!isCloseTo(shape, site)) failAt(shape, site);
}

export const frontagesFor = ({ frontages }: Holdings, { RD, HNO }: Civic): Frontage[] =>
  frontages.filter((frontage) => holds(frontage, Number(HNO)) && sameText(frontage.civic.RD, RD));

/** The text lets a service use the address point or the centre line, so either place will do. */
const isBesideItsRoad = (shape: Shape, { civic }: Site, holdings: Holdings): boolean =>
  frontagesFor(holdings, civic).some(
    (frontage) =>
      (['PRD', 'STS', 'POD', 'A3'] as const).every((name) => sameText(frontage.civic[name], civic[name])) &&
      gapToRoad(shape, frontage) <= BESIDE_A_ROAD_METRES,
  );

/** For inferred requirements only. */
export function expectCloseTo(shape: Shape, site: Site, holdings: Holdings): void {
  const radius = radiusOf(shape);
  const isInterpolated = frontagesFor(holdings, site.civic).some((frontage) => {
    const { along, away, length } = stationOf(centreOf(shape), frontage.line);
    const off = Math.abs(along - length * shareOf(frontage, Number(site.civic.HNO)));
    return away - radius <= AT_A_SITE_METRES && off - radius <= Math.max(AT_A_SITE_METRES, IN_PROPORTION * length);
  });
  if (radius > LARGEST_RADIUS_METRES || !isInterpolated) expectAt(shape, site);
}

export const isAddressOf = (civic: Civic, site: Site): boolean =>
  Number(civic.HNO) === Number(site.civic.HNO) && sameText(civic.RD, site.civic.RD);

/** Fails an answer that is at another address point, nearer to a similar address than to its own, or far away. */
export function expectGeocoded(shape: Shape, site: Site, holdings: Holdings): void {
  const gap = gapToSite(shape, site);
  if (gap <= AT_A_SITE_METRES) return;
  const centre = centreOf(shape);
  const others = holdings.sites.filter(({ at }) => metresApart(at, site.at) > AT_A_SITE_METRES);
  const another = others.find(({ at }) => metresApart(at, centre) < 1);
  if (another) failAt(shape, site, `, which is ${spoken(another.civic)}`);
  if (isBesideItsRoad(shape, site, holdings)) return;
  const similar = others.find((each) => isAddressOf(site.civic, each) && gapToSite(shape, each) < gap / 2);
  if (similar) failAt(shape, site, `, by ${spoken(similar.civic)}`);
  if (gap > ELSEWHERE_METRES) failAt(shape, site);
}

const inRange = (frontage: Frontage, number: number): string =>
  `${spoken(addressOn(frontage, number))} is in the ${frontage.side === 'L' ? 'left' : 'right'} range ${frontage.from} to ${frontage.to}`;

function failOffRoad(shape: Shape, frontage: Frontage, number: number): never {
  const away = Math.round(stationOf(centreOf(shape), frontage.line).away);
  return fail(`${inRange(frontage, number)}, but the answer is ${described(shape)}, ${away} m from that centre line`);
}

/** Fails an answer that is beside another centre line and not its own, or far away. */
export function expectOnBlock(shape: Shape, frontage: Frontage, number: number, { frontages }: Holdings): void {
  const gap = gapToRoad(shape, frontage);
  if (gap <= BESIDE_A_ROAD_METRES) return;
  const isOnAnother = frontages.some(({ line }) => stationOf(centreOf(shape), line).away <= AT_A_SITE_METRES);
  if (isOnAnother || gap > ELSEWHERE_METRES) failOffRoad(shape, frontage, number);
}

/**
 * For inferred requirements only. Expects a shape that reaches the roadside, no further than `slack` of the line's
 * length from where the number belongs.
 */
export function expectAlong(shape: Shape, frontage: Frontage, number: number, slack = 1): Station {
  if (gapToRoad(shape, frontage) > BESIDE_A_ROAD_METRES) failOffRoad(shape, frontage, number);
  const station = stationOf(centreOf(shape), frontage.line);
  const [expected, actual] = [shareOf(frontage, number), station.along / station.length];
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  if (Math.abs(actual - expected) > slack + radiusOf(shape) / station.length)
    fail(
      `${inRange(frontage, number)}, ${percent(expected)} of the way along, but the answer is ${percent(actual)} along the centre line`,
    );
  return station;
}

/** The site's own address, a neighbour's, or a number of the centre line that passes nearest. */
export function expectAddressFor(civic: Civic, site: Site, holdings: Holdings): void {
  const named = [site, ...holdings.sites].filter((each) => isAddressOf(civic, each));
  if (named.some(({ at }) => metresApart(at, site.at) <= NEIGHBOUR_METRES)) return;
  const away = ({ line }: Frontage): number => stationOf(site.at, line).away;
  const nearest = holdings.frontages.reduce((least, each) => Math.min(least, away(each)), Infinity);
  const roads = frontagesFor(holdings, civic);
  if (roads.some((each) => away(each) <= nearest + AT_A_SITE_METRES)) return;
  const apart = Math.abs(Number(civic.HNO) - Number(site.civic.HNO));
  const isUnplaced = !holdings.complete && named.length + roads.length === 0;
  if (isUnplaced && sameText(civic.RD, site.civic.RD) && apart < 50) return;
  const found = `the location is that of ${spoken(site.civic)}, but the answer is ${spoken(civic) || 'an address with no street'}`;
  if (isUnplaced && civic.RD)
    untested(`${found}, whose place is not known: set options.data to all the addresses and roads of a small area`);
  fail(found);
}

export function expectNotConverted(reply: Reply, what: string): void {
  expect(reply, what).toHaveStatus(468, 469, 307);
}
