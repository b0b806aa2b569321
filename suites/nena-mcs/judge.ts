/** What an answer must hold, worked out from the data. */
import type { Civic, CivicName } from '../../formats/pidf-lo/index.js';
import type { Fields } from '../common/nena/data-options.js';
import { expect, fail, show } from '../harness/index.js';
import { wordsOf, type Msag } from './msag.js';

const LEGACY_STREET = ['LSt_PreDir', 'LSt_Name', 'LSt_Typ', 'LSt_PosDir'];

export const plain = (...parts: (string | number | undefined)[]): string => wordsOf(parts.join(' ')).join(' ');

export const labelOf = ({ HNP, HNO, HNS, PRD, STP, RD, STS, POD }: Civic): string =>
  [HNP, HNO, HNS, PRD, STP, RD, STS, POD].filter(Boolean).join(' ');

/** Fails unless the MSAG address holds each of the values that are given. */
export function expectHeld(msag: Msag, values: Fields): void {
  const missing = Object.entries(values).filter(([, value]) => value !== undefined && !msag.holds(value));
  if (missing.length === 0) return;
  const wanted = missing.map(([name, value]) => `${show(value)} (${name})`).join(' and ');
  fail(`expected the MSAG address to hold ${wanted}, got ${show(msag.shown)}`);
}

export const numberOf = ({ Add_Number, AddNum_Suf }: Fields): Fields => ({ Add_Number, AddNum_Suf });

export const streetOf = (fields: Fields): Fields =>
  Object.fromEntries(LEGACY_STREET.map((name) => [name, fields[name]]));

/** A missing state or street part makes it another address. The other elements are judged where they are given. */
export function expectAddress(actual: Civic, wanted: Civic): void {
  const what = (name: string): string => `${name} of ${labelOf(wanted)}`;
  const key = (name: CivicName, civic: Civic): string =>
    name === 'A2' ? plain(civic.A2).replace(/ COUNTY$/, '') : plain(civic[name]?.replace(/(?<=^\d{5})-\d{4}$/, ''));
  const compare = (name: CivicName): void =>
    expect(actual[name], what(name)).toSatisfy(() => key(name, actual) === key(name, wanted), show(wanted[name]));

  // The text does not invoke RFC 6848, so a prefix may be in its own element, in its neighbour, or nowhere.
  expect(actual.HNO, what('HNO')).toBePresent();
  expect(plain(actual.HNO, actual.HNS), what('HNO and HNS')).toBeOneOf([
    ...new Set([plain(wanted.HNO, wanted.HNS), plain(wanted.HNP, wanted.HNO, wanted.HNS)]),
  ]);
  expect(plain(actual.RD), what('RD')).toBeOneOf([
    ...new Set([plain(wanted.RD), plain(wanted.STP, wanted.STPS, wanted.RD)]),
  ]);
  for (const name of ['PRD', 'STS', 'POD', 'A1'] as const) if (wanted[name]) compare(name);
  for (const name of ['country', 'A2', 'A3', 'PC', 'PCN'] as const) if (wanted[name] && actual[name]) compare(name);
}
