/** Every way to read a record, in each spelling that the texts use. */
import { HOUR, isoDateTime } from '../../formats/time.js';
import type { Specimen } from '../common/mise/drafts.js';
import type { HttpRequest, Query } from '../harness/index.js';
import type { Edition } from './facts.js';
import type { Key } from './requirements.js';

/** What a question is made from. */
export interface Subject {
  record: Specimen;
  /** The record's type, as the target spells it. */
  type: string;
  entityId(): string;
  box: Query;
  now: number;
}

export type Question = (subject: Subject) => HttpRequest;
/** One question, in its spellings. */
export type Form = readonly [Question, ...Question[]];

export interface Route {
  /** Ends the names of checks. */
  name: string;
  description: string;
  requirement: Key;
  /** The edition that has it, when only one does. */
  edition?: Edition;
  /** The first must work. Each other is used where the target offers it. */
  forms: readonly [Form, ...Form[]];
  /** More forms, each of which is tried only where the target has another route. */
  dependentForms?: readonly { needs: Route; form: Form }[];
}

function period({ now }: Subject, zone: string): Query {
  const time = (instant: number): string => isoDateTime(instant).replace('Z', zone);
  return { start: time(now - HOUR), end: time(now + HOUR) };
}

function inBox(path: (subject: Subject) => string): Form {
  const spelled =
    (east: string, zone: string): Question =>
    (subject) => {
      const { llng, ...sides } = subject.box;
      return { url: path(subject), query: { ...period(subject, zone), ...sides, [east]: llng } };
    };
  return [spelled('llng', 'Z'), spelled('llng', ''), spelled('llon', 'Z'), spelled('llon', '')];
}

const retrieveAs =
  (rename: (type: string) => string): Question =>
  ({ record, type, entityId }) => ({
    url: `retrieve/${rename(type)}`,
    query: { entityid: entityId(), recordid: record.id },
  });

/** With no zone there is no period, and the ids alone ask for the whole track. */
const trackBy =
  (recordKey: string, entityKey: string, zone?: string): Question =>
  (subject) => ({
    url: 'positSearch/',
    query: {
      ...(zone !== undefined && period(subject, zone)),
      [recordKey]: subject.record.id,
      [entityKey]: subject.entityId(),
    },
  });

function asKml([first, ...others]: Form): Form {
  const accepting =
    (question: Question): Question =>
    (subject) => ({ ...question(subject), headers: { Accept: 'application/kml' } });
  return [accepting(first), ...others.map(accepting)];
}

const byName: Form = [
  ({ record, type }) => ({ url: `search/${type}`, query: { VesselName: record.values.VesselName } }),
];
const byBox = inBox(({ type }) => `search/${type}`);
const positions = inBox(() => 'positSearch/');
const byIds: Form = [retrieveAs((type) => type), retrieveAs((type) => ({ pos: 'track', track: 'pos' })[type] ?? type)];
const track: Form = [
  trackBy('recordid', 'entityid'),
  trackBy('recordid', 'entityid', 'Z'),
  trackBy('recordid', 'entityid', ''),
  ...[undefined, 'Z', ''].flatMap((zone) => [
    trackBy('recordID', 'entityID', zone),
    trackBy('RecordID', 'EntityID', zone),
  ]),
];
const trackInPeriod: Form = [trackBy('recordid', 'entityid', 'Z'), trackBy('recordid', 'entityid', '')];

export const SEARCH: Route = {
  name: 'search',
  description: 'a search',
  requirement: 'policy.search',
  forms: [byName, byBox],
};
export const RETRIEVE: Route = {
  name: 'retrieve',
  description: 'a retrieve',
  requirement: 'policy.retrieve',
  edition: 'atom',
  forms: [byIds],
};
export const TRACK: Route = {
  name: 'track',
  description: 'positSearch by id',
  requirement: 'policy.track',
  edition: 'recordset',
  forms: [track, trackInPeriod],
};
const POSITIONS: Route = {
  name: 'position-search',
  description: 'positSearch by box',
  requirement: 'policy.positions',
  edition: 'recordset',
  forms: [positions],
};
export const KML: Route = {
  name: 'kml',
  description: 'a request for KML',
  requirement: 'policy.kml',
  forms: [asKml(byName), asKml(byBox)],
  dependentForms: [POSITIONS, RETRIEVE].map((needs) => ({ needs, form: asKml(needs.forms[0]) })),
};

export const ROUTES = [SEARCH, KML, RETRIEVE, TRACK, POSITIONS];
