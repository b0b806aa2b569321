/** Finds the address point or the centre line that a civic address names. */
import type { Civic, CivicName } from '../../../../formats/pidf-lo/index.js';
import { civicOfAddress, civicOfRoad, STREET_FIELDS, type Side } from '../civic-fields.js';
import { nameKey, type Atlas, type Held } from '../atlas.js';

export interface Match {
  feature: Held;
  /** The feature's own address; for a centre line, with the number that was asked for. */
  civic: Civic;
}

export interface RoadMatch extends Match {
  side: Side;
}

const STREET = Object.keys(STREET_FIELDS) as CivicName[];
const PLACE: CivicName[] = ['country', 'A1', 'A2', 'A3', 'A4', 'A5', 'PC'];
const WITHIN: CivicName[] = ['SUBSITE', 'BLD', 'WING', 'FLR', 'UNIT', 'UNIT_VALUE', 'SECTION', 'ROW', 'ROOM', 'SEAT'];
const LEGACY: Civic = { PRD: 'LSt_PreDir', RD: 'LSt_Name', STS: 'LSt_Typ', POD: 'LSt_PosDir' };

function keyOf(name: CivicName, civic: Civic): string {
  const text = civic[name] ?? '';
  if (name === 'A2') return nameKey(text.replace(/ county$/i, ''));
  if (name === 'PC') return nameKey(text.replace(/-\d{4}$/, ''));
  // So that ½ is 1/2, and neither is 12.
  return name === 'HNS' ? text.normalize('NFKD').replace('⁄', '/').toUpperCase() : nameKey(text);
}

const same = (name: CivicName, a: Civic, b: Civic): boolean => keyOf(name, a) === keyOf(name, b);

/** True unless both have the element and it differs. */
export const agrees = (name: CivicName, a: Civic, b: Civic): boolean => !a[name] || !b[name] || same(name, a, b);

/** A part of the street's name may be left out or have its legacy form, but may not be added. */
function fits(asked: Civic, { feature, civic }: Match): boolean {
  const isLegacy = (name: CivicName): boolean => keyOf(name, asked) === nameKey(feature.properties[LEGACY[name] ?? '']);
  return (
    STREET.every((name) => !asked[name] || same(name, asked, civic) || isLegacy(name)) &&
    [...PLACE, ...WITHIN].every((name) => agrees(name, asked, civic)) &&
    same('HNP', asked, civic)
  );
}

/** The closest fit. There is none when equally good ones are on different streets or in different places. */
function best<Found extends Match>(asked: Civic, candidates: Found[]): Found | undefined {
  const scored = candidates
    .filter((each) => fits(asked, each))
    .map((match) => {
      const equal = (names: CivicName[]): number =>
        names.filter((name) => !!asked[name] === !!match.civic[name]).length;
      const named = (names: CivicName[]): number =>
        names.filter((name) => asked[name] && same(name, asked, match.civic)).length;
      // The street counts most, then the place, and then the part of the building.
      return {
        match,
        score: 10_000 * equal(STREET) + 100 * named([...PLACE, 'PCN']) + 2 * named(WITHIN) + equal(WITHIN),
      };
    })
    .sort((a, b) => b.score - a.score);
  const [top] = scored;
  const rivals = scored.filter(({ score }) => score === top?.score);
  const isClear =
    top &&
    rivals.every(({ match }) => [...STREET, ...PLACE].every((name) => agrees(name, match.civic, top.match.civic)));
  return isClear ? top.match : undefined;
}

const numberOf = ({ HNO = '' }: Civic): number | undefined => (/^\d{1,9}$/.test(HNO) ? Number(HNO) : undefined);

export function findAddressPoint(atlas: Atlas, asked: Civic): Match | undefined {
  const number = numberOf(asked);
  if (number === undefined || !asked.RD) return undefined;
  const points = atlas
    .addressesAt(asked.RD, number)
    .map((feature) => ({ feature, civic: civicOfAddress(feature.properties) }));
  return best(
    asked,
    points.filter(({ civic }) => same('HNS', asked, civic)),
  );
}

/** One side's numbers. `from` is at the line's start, and may be the higher. A side with no addresses has none. */
export function rangeOf({ properties }: Held, side: Side): { from: number; to: number; parity: string } | undefined {
  const [from, to] = [Number(properties[`FromAddr_${side}`] ?? 0), Number(properties[`ToAddr_${side}`] ?? 0)];
  const parity = String(properties[`Parity_${side}`] ?? 'B').toUpperCase();
  return parity === 'Z' || (from === 0 && to === 0) ? undefined : { from, to, parity };
}

export function sideHolds(road: Held, side: Side, number: number): boolean {
  const range = rangeOf(road, side);
  if (!range || number < Math.min(range.from, range.to) || number > Math.max(range.from, range.to)) return false;
  return range.parity !== (number % 2 === 0 ? 'O' : 'E');
}

export function findRoadSide(atlas: Atlas, asked: Civic, holds = sideHolds): RoadMatch | undefined {
  const number = numberOf(asked);
  if (number === undefined || !asked.RD) return undefined;
  const sides = atlas
    .roadsNamed(asked.RD)
    .flatMap((feature) =>
      (['L', 'R'] as const)
        .filter((side) => holds(feature, side, number))
        .map((side) => ({ feature, side, civic: { ...civicOfRoad(feature.properties, side), HNO: String(number) } })),
    );
  return best(asked, sides);
}
