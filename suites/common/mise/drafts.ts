import {
  OPEN_MARKINGS,
  positionRecord,
  STAND_IN_FIELDS,
  standInRecord,
  type Position,
  type RecordContent,
  type StandInField,
  type Vessel,
} from '../../../fixtures/mise/records.js';
import type { RecordType, StandInType } from '../../../formats/mise/namespaces.js';
import { DAY, isoDate, isoDateTime, MINUTE } from '../../../formats/time.js';
import type { XmlElement } from '../../../formats/xml/index.js';
import { untested, type Context } from '../../harness/index.js';
import { SampleRecord } from './samples.js';
import { optionsOf, OTHER_TYPES } from './settings.js';
import type { Fix } from './view.js';

/** Values by search parameter. */
export type Values = Record<string, string | undefined>;

/** What a check knows about a record that it planted or found. */
export interface Specimen {
  type: RecordType;
  id: string;
  /** Known for a record that was found. */
  entityId?: string;
  values: Values;
  positions: readonly Fix[];
  /** Every time that a server could file it under lies between these two. */
  earliest: number;
  latest: number;
}

/** A record that is ready to be published. */
export interface Draft extends Specimen {
  xml: XmlElement;
}

export const UNKNOWN_PROVIDER = 'https://no-such-provider.example/';
const EXERCISE = 'Plumbline conformance test. Not a real vessel.';

/** Test vessels sail in the South Pacific, as far from land and traffic as can be. */
const OPEN_SEA = { lat: -48.5123, lng: -123.5321 };

/** Makes one check's test records. They share a vessel name that nothing else has, and say that they are tests. */
export class Drafts {
  readonly vesselName: string;
  private readonly context: Context;
  private points = 0;

  constructor(context: Context) {
    this.context = context;
    this.vesselName = this.word();
  }

  /** A unique value of one word, so that matching by whole value, substring or word all give the same answer. */
  word(): string {
    return this.context.unique().replaceAll('-', '').toUpperCase();
  }

  newId(): string {
    return this.context.unique();
  }

  date(daysFromNow: number): string {
    return isoDate(this.context.now() + daysFromNow * DAY);
  }

  /** A position in a place of its own. */
  point(minutesAgo = 1, changes: Partial<Position> = {}): Position {
    const step = (this.points++ % 400) / 100;
    return {
      id: this.context.unique(),
      lat: Number((OPEN_SEA.lat + step).toFixed(4)),
      lng: Number((OPEN_SEA.lng - step).toFixed(4)),
      time: isoDateTime(this.context.now() - minutesAgo * MINUTE),
      ...changes,
    };
  }

  /** A position that also has a speed, a course and a status. */
  underWay(minutesAgo: number): Position {
    return this.point(minutesAgo, { knots: 12.5, course: 100 + minutesAgo, status: 'Under way using engines' });
  }

  /** A value for every particular. The leading zeros are lost by a server that keeps such text as a number. */
  vessel(): Required<Vessel> {
    return {
      VesselName: this.vesselName,
      VesselSCONUMText: `0${this.context.digits(6)}`,
      VesselMMSIText: `099${this.context.digits(6)}`,
      VesselIMONumberText: `IMO${this.context.digits(7)}`,
      VesselNationalFlag: 'BVT',
      VesselClassText: this.word(),
      VesselCallSignText: `QQ${this.context.digits(5)}`,
      VesselHullNumberText: `H${this.context.digits(10)}`,
      VesselOwnerName: this.word(),
      VesselCategoryText: this.word(),
    };
  }

  position(changes: RecordContent = {}): Draft {
    const content = this.content(changes);
    return this.draft('pos', content, positionRecord(content), { ...content.vessel });
  }

  /** The body of a position update. */
  update(positions: readonly Position[], more: RecordContent = {}): XmlElement {
    return positionRecord({ positions, ...more });
  }

  /** A record of any type. One that is not a Position needs the user's sample, or their word for our stand-ins. */
  ofType(type: RecordType, values: Values = {}): Draft {
    if (type === 'pos') return this.position({ vessel: values });
    const sample = this.sample(type);
    if (sample) {
      const changes = { id: this.newId(), expires: this.date(20), markings: OPEN_MARKINGS };
      const xml = sample.make({ ...changes, values: { VesselName: this.vesselName, ...values } });
      return this.draft(type, changes, xml, sample.valuesIn(xml));
    }
    this.require(type);
    const content = this.content({ vessel: { VesselName: values.VesselName ?? this.vesselName } });
    const fields = { ...this.standInFields(type), ...values };
    return this.draft(type, content, standInRecord(type, content, fields), { ...content.vessel, ...fields });
  }

  /** Ends the check as untested unless records of this type can be made. */
  require(type: RecordType): void {
    const { samples, standIns } = optionsOf(this.context);
    if (type === 'pos' || samples?.[type] || standIns) return;
    untested(`the ${type} schema is not public: set options.samples.${type}, or options.standIns`);
  }

  sample(type: RecordType): SampleRecord | undefined {
    const sample = type === 'pos' ? undefined : optionsOf(this.context).samples?.[type];
    return sample && new SampleRecord(sample);
  }

  /** The type whose records have this parameter: a sample that names it, or else the stand-in that has it. */
  typeWith(parameter: StandInField): StandInType {
    const sampled = OTHER_TYPES.find((type) => this.sample(type)?.has(parameter));
    if (sampled) return sampled;
    const type = OTHER_TYPES.find((each) => STAND_IN_FIELDS[each].some((name) => name === parameter)) ?? 'noa';
    if (this.sample(type)) untested(`needs the element's path: set options.samples.${type}.paths.${parameter}`);
    this.require(type);
    return type;
  }

  private content(changes: RecordContent): RecordContent {
    return {
      id: this.newId(),
      expires: this.date(20),
      exercise: EXERCISE,
      ...changes,
      vessel: { VesselName: this.vesselName, VesselMMSIText: `999${this.context.digits(6)}`, ...changes.vessel },
      positions: changes.positions ?? [this.point()],
    };
  }

  private standInFields(type: StandInType): Values {
    const now = isoDateTime(this.context.now());
    const fixed: Values = { CDCCargoDeclared: 'false', LevelOfAwarenessCode: '1' };
    const valueOf = (name: string): string => fixed[name] ?? (/(Start|End|Time)$/.test(name) ? now : this.word());
    return Object.fromEntries(STAND_IN_FIELDS[type].map((name) => [name, valueOf(name)]));
  }

  private draft(type: RecordType, { id = '', positions = [] }: RecordContent, xml: XmlElement, values: Values): Draft {
    const now = this.context.now();
    return { type, id, xml, values, positions, earliest: now - 2 * MINUTE, latest: now };
  }
}

/** To about ten metres. */
export const roundedDegrees = (degrees: number): number => Number(degrees.toFixed(4));
