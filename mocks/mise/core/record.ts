/** Turns a valid record into what is stored, and back. */
import { MISE, type RecordType } from '../../../formats/mise/namespaces.js';
import { DAY, parseInstant } from '../../../formats/time.js';
import { toXml, type XmlElement, type XmlNode } from '../../../formats/xml/index.js';
import type { Clock } from '../../host/clock.js';
import { INDICATORS } from './accounts.js';
import type { Access, Fix, Match, NewRecord, Term } from './model.js';
import { parseFlag, TERM_PARAMETERS, type ValueKind } from './parameters.js';

export const LIFETIME = 30 * DAY;
export const HOME_NATIONS = ['USA'];
/** No XML document can hold this character, so it is safe to split on. */
const CUT = '\0';

/** The instant in a NIEM date, which may give a time, a day or nothing. */
export function instantIn(date: XmlElement | undefined): number | undefined {
  return parseInstant(date?.textOf('nc:DateTime', MISE) || date?.textOf('nc:Date', MISE) || '');
}

function words(text: string | undefined, otherwise: string[]): string[] {
  return text?.match(/[^\s,]+/g) ?? otherwise;
}

/** An indicator that the mock does not know counts as the strictest. */
function indicatorsIn(text: string | undefined): string[] {
  return words(text?.toUpperCase(), ['COI']).map((word) => (INDICATORS.includes(word) ? word : 'LEI'));
}

function ownerNames(owner: XmlElement): string[] {
  const people = owner.all('nc:EntityPerson/nc:PersonName', MISE).map((name) => {
    const pieces = ['nc:PersonGivenName', 'nc:PersonSurName'].map((piece) => name.textOf(piece, MISE));
    return name.textOf('nc:PersonFullName', MISE) || pieces.filter(Boolean).join(' ');
  });
  return [...owner.all('nc:EntityOrganization/nc:OrganizationName', MISE).map(({ text }) => text), ...people];
}

function termValue(kind: ValueKind, text: string): string | number | undefined {
  if (kind === 'text') return text;
  if (kind === 'flag') return Number(parseFlag(text));
  return kind === 'level' ? Number(text) : parseInstant(text);
}

/** The XML before the positions, of each position, and after them. */
function cutAroundPositions(record: XmlElement, positions: readonly XmlElement[]): string[] {
  const { children } = record;
  const [first, last] = [positions[0], positions.at(-1)];
  const before = first ? children.slice(0, children.indexOf(first)) : children;
  const after = last ? children.slice(children.indexOf(last) + 1) : [];
  const cut: XmlNode = { verbatim: CUT };
  const marked = [...before, cut, ...positions.flatMap((position) => [position, cut]), ...after];
  return toXml(record.with({ children: marked })).split(CUT);
}

export class Records {
  constructor(private readonly clock: Clock) {}

  readRecord(element: XmlElement, type: RecordType, entityId: string): NewRecord {
    const positions = element.all('mda:Position', MISE);
    const [opening = '', ...pieces] = cutAroundPositions(element, positions);
    const recordId = this.recordIdOf(element);
    return {
      type,
      entityId,
      recordId,
      title: element.textOf('mda:Vessel/m:VesselAugmentation/m:VesselName', MISE) || recordId,
      access: this.accessOf(element),
      updated: this.clock.now(),
      expires: this.expiryOf(instantIn(element.first('nc:DocumentExpirationDate', MISE))),
      opening,
      closing: pieces.at(-1) ?? '',
      terms: this.termsOf(element, type),
      track: positions.map((position, index) => this.readFix(position, pieces[index] ?? '')),
    };
  }

  recordIdOf(record: XmlElement): string {
    return record.textOf('mda:RecordIDURI', MISE) ?? '';
  }

  accessOf(record: XmlElement): Access {
    const marking = (name: string): string | undefined => record.attribute(`mda:${name}`, MISE)?.trim();
    const nations = words(marking('releasableNationsCode'), HOME_NATIONS);
    const policy = { indicators: indicatorsIn(marking('securityIndicatorText')), nations };
    const [name, indicator] = [marking('scopeText'), marking('scopeIndicatorText')];
    return { policy, scopes: name && indicator ? [{ name, indicators: indicatorsIn(indicator), nations }] : [] };
  }

  termsOf(record: XmlElement, type: RecordType): Term[] {
    const particulars = record.all('mda:Vessel/m:VesselAugmentation/*', MISE);
    return [...particulars, ...record.elements].flatMap((field): Term[] => {
      if (field.localName === 'VesselOwner')
        return ownerNames(field).map((value) => ({ name: 'VesselOwnerName', value }));
      const name = field.localName.replace(/ISO3166Alpha3Code$/, '');
      const kind = TERM_PARAMETERS[type][name];
      const value = kind && termValue(kind, field.text);
      return value === undefined ? [] : [{ name, value }];
    });
  }

  /** When a record goes, given its own expiry date if it has one. */
  expiryOf(date: number | undefined): number {
    return Math.min(date ?? Infinity, this.clock.now() + LIFETIME);
  }

  readFix(position: XmlElement, xml: string): Fix {
    const coordinates = position.textOf('m:LocationPoint/gml:Point/gml:pos', MISE) ?? '';
    const [lat = NaN, lng = NaN] = coordinates.split(/\s+/).map(Number);
    // AIS writes 91 and 181 for "not available", and the schema allows that.
    const place = Math.abs(lat) <= 90 && Math.abs(lng) <= 180 ? { lat, lng } : { lat: null, lng: null };
    return { ...place, time: instantIn(position.first('mda:PositionDateTime', MISE)) ?? this.clock.now(), xml };
  }

  writeRecord({ record, track }: Match): string {
    return record.opening + track.map(({ xml }) => xml).join('') + record.closing;
  }
}
