/** MSAGtoPIDFLO: finds the places that the MSAG spells so. It is the other direction, run over a few candidates. */
import { readMsag, type MsagAddress, type MsagField } from '../../../../formats/nena/msag.js';
import { writePidfLo, type Civic, type CivicName } from '../../../../formats/pidf-lo/index.js';
import { civicOfAddress, civicOfRoad } from '../../core/civic-fields.js';
import { parseXml } from '../../../../formats/xml/index.js';
import { nameKey, type Atlas, type Held } from '../../core/atlas.js';
import { sideHolds } from '../../core/conversion/index.js';
import { spellingOf, type MsagNumber, type NumberExceptions } from '../../core/msag/exceptions.js';
import type { Place, ToMsag } from './to-msag.js';

const STREET: MsagField[] = ['prefixDirectional', 'streetName', 'streetSuffix', 'postDirectional'];
const AREA: MsagField[] = ['msagCommunity', 'stateProvince', 'countyID', 'country'];
/** These only choose among places that fit, since a client's copy of them is often out of date. */
const HINTS: MsagField[] = ['countyName', 'postalCommunity', 'postalZipCode', 'esn'];
const MOST_WORDS = 8;

const numberIn = ({ houseNum = '', houseNumSuffix }: MsagAddress): MsagNumber => ({
  number: houseNum,
  suffix: houseNumSuffix,
});

/** The address number is one of the runs of digits, since a prefix may have digits too. */
const numbersIn = ({ houseNum = '' }: MsagAddress): number[] =>
  [...new Set(houseNum.match(/\d{1,9}/g)?.map(Number))].slice(0, MOST_WORDS);

const same = (field: MsagField, a: MsagAddress, b: MsagAddress): boolean => nameKey(a[field]) === nameKey(b[field]);

/** The names under which the atlas may hold a street: any run of its words, and its centre lines' current name. */
function namesFor(atlas: Atlas, { streetName = '' }: MsagAddress): string[] {
  const words = streetName.split(/\s+/, MOST_WORDS);
  const runs = words.flatMap((_, from) => words.slice(from).map((_, more) => words.slice(from, from + more + 1)));
  const current = atlas.roadsNamed(streetName).map(({ properties }) => properties.St_Name);
  return [...new Set([streetName, ...runs.map((run) => run.join('')), ...current].map(nameKey))];
}

const distinct = (features: Held[]): Held[] => [...new Map(features.map((each) => [each.id, each])).values()];

export class ToPidfLo {
  constructor(
    private readonly atlas: Atlas,
    private readonly exceptions: NumberExceptions,
    private readonly toMsag: ToMsag,
  ) {}

  readMsag(document: string): MsagAddress {
    return readMsag(parseXml(document));
  }

  /** Candidates, of which some may not fit. */
  pointsLike(asked: MsagAddress): Place[] {
    const { atlas, exceptions } = this;
    const points = namesFor(atlas, asked).flatMap((name) => [
      ...atlas.features(exceptions.pointsSpelt(numberIn(asked), name)),
      ...numbersIn(asked).flatMap((number) => atlas.addressesAt(name, number)),
    ]);
    return distinct(points).map((feature) => ({ feature, civic: civicOfAddress(feature.properties) }));
  }

  /** Candidates, of which some may not fit. */
  roadsLike(asked: MsagAddress): Place[] {
    const { atlas } = this;
    const number = numbersIn(asked).at(-1);
    if (number === undefined) return [];
    const own = { HNO: String(number), HNS: asked.houseNumSuffix };
    return distinct(namesFor(atlas, asked).flatMap((name) => atlas.roadsNamed(name))).flatMap((feature) =>
      (['L', 'R'] as const)
        .filter((side) => sideHolds(feature, side, number))
        .map((side) => ({ feature, side, civic: { ...civicOfRoad(feature.properties, side), ...own } })),
    );
  }

  fits(asked: MsagAddress, own: MsagAddress): boolean {
    return (
      spellingOf(numberIn(asked)) === spellingOf(numberIn(own)) &&
      STREET.every((field) => !asked[field] || same(field, asked, own)) &&
      AREA.every((field) => !asked[field] || !own[field] || same(field, asked, own))
    );
  }

  civicOf({ civic }: Place): Civic {
    return civic;
  }

  writePidfLo(civic: Civic): string {
    return writePidfLo({ locations: [{ civic }] });
  }

  /** The places that fit best. Several are the units of one building, or else the address is ambiguous. */
  #closest(asked: MsagAddress, candidates: Place[]): { place: Place; own: MsagAddress }[] {
    const fitting = candidates
      .map((place) => ({ place, own: this.toMsag.msagOf(place) }))
      .filter(({ own }) => this.fits(asked, own));
    const score = (own: MsagAddress): number =>
      10 * STREET.filter((field) => same(field, asked, own)).length +
      HINTS.filter((field) => asked[field] && same(field, asked, own)).length;
    const top = fitting.reduce((most, { own }) => Math.max(most, score(own)), 0);
    return fitting.filter(({ own }) => score(own) === top);
  }

  /** What all of the places with this MSAG address have in common. */
  civicFor(asked: MsagAddress): Civic | 'ambiguous' | undefined {
    const points = this.#closest(asked, this.pointsLike(asked));
    const [first, ...others] = points.length > 0 ? points : this.#closest(asked, this.roadsLike(asked));
    if (!first) return undefined;
    const rivals = others.map(({ place }) => this.civicOf(place));
    const civic = this.civicOf(first.place);
    const isShared = (name: string): boolean =>
      rivals.every((other) => other[name as CivicName] === civic[name as CivicName]);
    const isOneAddress =
      ['HNO', 'RD'].every(isShared) &&
      others.every(({ own }) => [...STREET, ...AREA].every((field) => same(field, own, first.own)));
    return isOneAddress ? Object.fromEntries(Object.entries(civic).filter(([name]) => isShared(name))) : 'ambiguous';
  }
}
