/** The structure of a LoST answer, as RFC 5222 lays it down in section 15 and in its prose. */
import { clip } from '../text.js';
import { parseInstant } from '../time.js';
import type { XmlElement } from '../xml/index.js';
import { LOST } from './protocol.js';

export interface Flaw {
  /** What is missing or wrong, with its parent: `mapping/service`, or `mapping/@expires` for an attribute. */
  subject: string;
  message: string;
}

interface Value {
  holds(text: string): boolean;
  /** Completes "expected …". */
  description: string;
}

/** Children that may come in any order among themselves. */
interface Group {
  names: string[];
  isRequired?: boolean;
  /** Each name may come more than once. */
  repeats?: boolean;
}

interface Form {
  required?: Record<string, Value>;
  optional?: Record<string, Value>;
  /** In their order. */
  children?: Group[];
  text?: Value;
}

const matching = (pattern: RegExp, description: string): Value => ({
  holds: (text) => pattern.test(text),
  description,
});

const ANY_TEXT = matching(/^/, 'any text');
const TOKEN = matching(/\S/, 'a value');
const SERVER = matching(/^([a-z\d-]+\.)+[a-z\d]+$/i, 'a name such as ecrf.example');
const LANGUAGE = matching(/^[a-z]{1,8}(-[a-z\d]{1,8})*$/i, 'a language tag');
const URI = matching(/^[a-z][a-z\d+.-]*:\S+$/i, 'an absolute URI');
const URIS: Value = { holds: (text) => !text || text.split(/\s+/).every(URI.holds), description: 'a list of URNs' };
/** Sections 5.1 and 5.2 ask for the canonical form, which is in UTC. */
const TIME: Value = {
  holds: (text) => /T\d\d:\d\d:\d\d(\.\d+)?Z$/.test(text) && parseInstant(text) !== undefined,
  description: 'a date and time in UTC that ends with Z',
};
const EXPIRY: Value = {
  holds: (text) => TIME.holds(text) || text === 'NO-CACHE' || text === 'NO-EXPIRATION',
  description: `${TIME.description}, NO-CACHE or NO-EXPIRATION`,
};

/** Stands for any element of another namespace. */
const EXTENSION = 'extension';
const one = (name: string): Group => ({ names: [name], isRequired: true });
const some = (name: string): Group => ({ names: [name], isRequired: true, repeats: true });
const maybe = (...names: string[]): Group => ({ names });
const any = (...names: string[]): Group => ({ names, repeats: true });

const MESSAGE = { message: ANY_TEXT, 'xml:lang': LANGUAGE };
const EXCEPTION: Form = { optional: MESSAGE, children: [any(EXTENSION)] };
// prettier-ignore
const EXCEPTIONS = [
  'badRequest', 'defaultMappingReturned', 'forbidden', 'internalError', 'locationInvalid', 'locationProfileUnrecognized',
  'loop', 'notFound', 'serverError', 'serverTimeout', 'serviceNotImplemented', 'serviceSubstitution',
  // The prose names these, though the schema has no place for them.
  'SRSInvalid', 'locationProfileError', 'locationValidationUnavailable',
];
const CONTAINER: Form = { required: { source: SERVER }, children: [maybe(...EXCEPTIONS), any(EXTENSION)] };

const FORMS = new Map(
  Object.entries<Form>({
    // The schema and section 8.4.1 put locationValidation and warnings in opposite orders.
    findServiceResponse: {
      children: [
        some('mapping'),
        any('locationValidation', 'warnings'),
        one('path'),
        any(EXTENSION),
        maybe('locationUsed'),
      ],
    },
    listServicesResponse: { children: [one('serviceList'), any('warnings'), one('path'), any(EXTENSION)] },
    // The schema asks for a path, but section 11 leaves it free.
    listServicesByLocationResponse: {
      children: [one('serviceList'), any('warnings'), maybe('path'), any(EXTENSION), maybe('locationUsed')],
    },
    redirect: { ...EXCEPTION, required: { target: SERVER, source: SERVER } },
    errors: CONTAINER,
    warnings: CONTAINER,
    ...Object.fromEntries(EXCEPTIONS.map((name) => [name, EXCEPTION])),
    locationProfileUnrecognized: { ...EXCEPTION, required: { unsupportedProfiles: TOKEN } },
    locationProfileError: { ...EXCEPTION, optional: { ...MESSAGE, unsupportedProfiles: TOKEN } },
    mapping: {
      required: { source: SERVER, sourceId: TOKEN, lastUpdated: TIME, expires: EXPIRY },
      optional: MESSAGE,
      // The schema could do without service and uri, but sections 5.4 and 5.8 cannot.
      children: [
        any('displayName'),
        one('service'),
        any('serviceBoundary'),
        maybe('serviceBoundaryReference'),
        some('uri'),
        maybe('serviceNumber'),
        any(EXTENSION),
      ],
    },
    displayName: { required: { 'xml:lang': LANGUAGE }, text: ANY_TEXT },
    service: { text: URI },
    serviceBoundary: { optional: { profile: TOKEN }, children: [any(EXTENSION)] },
    serviceBoundaryReference: { required: { source: SERVER, key: TOKEN }, children: [any(EXTENSION)] },
    uri: { text: URI },
    serviceNumber: { text: matching(/^[\d*#]+$/, 'only digits, * and #') },
    locationValidation: { children: [maybe('valid'), maybe('invalid'), maybe('unchecked'), any(EXTENSION)] },
    valid: { text: ANY_TEXT },
    invalid: { text: ANY_TEXT },
    unchecked: { text: ANY_TEXT },
    serviceList: { text: URIS },
    path: { children: [some('via')] },
    via: { required: { source: SERVER }, children: [any(EXTENSION)] },
    locationUsed: { required: { id: TOKEN } },
  }),
);

/** A hint such as xsi:schemaLocation says nothing about the answer. */
const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

function valueFlaws(subject: string, text: string | undefined, value: Value): Flaw[] {
  if (text !== undefined && value.holds(text.trim())) return [];
  const got = text === undefined ? 'none' : JSON.stringify(clip(text, 100));
  return [{ subject, message: `${subject}: expected ${value.description}, got ${got}` }];
}

function attributeFlaws({ localName, attributes }: XmlElement, { required, optional }: Form): Flaw[] {
  const written = new Map(
    attributes.filter(({ namespace }) => namespace !== XSI).map(({ name, value }) => [name, value]),
  );
  const allowed = new Map(Object.entries({ ...required, ...optional }));
  // A message and its language come together.
  const hasMessage = allowed.has('message') && (written.has('message') || written.has('xml:lang'));
  const names = new Set([...Object.keys({ ...required, ...(hasMessage && MESSAGE) }), ...written.keys()]);
  return [...names].flatMap((name) => {
    const [subject, value] = [`${localName}/@${name}`, allowed.get(name)];
    if (value) return valueFlaws(subject, written.get(name), value);
    return [{ subject, message: `${localName} may not have the attribute ${name}` }];
  });
}

function childFlaws({ localName: parent, elements }: XmlElement, groups: Group[]): Flaw[] {
  const flaws: Flaw[] = [];
  const seen = new Set<string>();
  let latest = { index: 0, name: '' };
  for (const child of elements) {
    const name = child.namespace === LOST.lost ? child.localName : EXTENSION;
    const index = groups.findIndex(({ names }) => names.includes(name));
    const misplaced = (message: string): number => flaws.push({ subject: parent, message });
    if (index < 0) misplaced(`${parent} may not hold ${child.name}`);
    else if (index < latest.index) misplaced(`in ${parent}, ${child.name} must come before ${latest.name}`);
    else if (seen.has(name) && !groups[index]?.repeats) misplaced(`${parent} has more than one ${name}`);
    else latest = { index, name: child.name };
    seen.add(name);
  }
  if (seen.has('serviceBoundary') && seen.has('serviceBoundaryReference'))
    flaws.push({ subject: parent, message: `${parent} has both a serviceBoundary and a reference to one` });
  if (FORMS.get(parent) === CONTAINER && elements.length === 0)
    flaws.push({ subject: `${parent}/*`, message: `${parent} is empty` });
  const missing = groups.flatMap(({ names, isRequired }) => names.filter((name) => isRequired && !seen.has(name)));
  return [...flaws, ...missing.map((name) => ({ subject: `${parent}/${name}`, message: `${parent} has no ${name}` }))];
}

function textFlaws({ localName, children }: XmlElement, { text }: Form): Flaw[] {
  const own = children.filter((child) => typeof child === 'string').join('');
  if (text) return valueFlaws(`${localName}/text()`, own, text);
  return own.trim() ? [{ subject: localName, message: `${localName} may not hold text of its own` }] : [];
}

/** Everything that is wrong in an element of LoST and below it. The content of an extension is not judged. */
export function flawsIn(element: XmlElement): Flaw[] {
  const form = element.namespace === LOST.lost ? FORMS.get(element.localName) : undefined;
  if (!form) return [];
  return [
    ...attributeFlaws(element, form),
    ...childFlaws(element, form.children ?? []),
    ...textFlaws(element, form),
    ...element.elements.flatMap(flawsIn),
  ];
}
