/** Reads locations. What cannot be understood is an `InputError` that names the cause. */
import { InputError } from '../errors.js';
import { decimal } from '../judging/places.js';
import { parseXml, XmlSyntaxError, type XmlElement, type XmlSource } from '../xml/index.js';
import { CIVIC_ELEMENTS, type Civic, type Holder, type Location, type PidfLo, type Shape } from './model.js';
import { GML_3_0, PIDF } from './namespaces.js';
import { CRS_2D, placesIn, RADIAN, shapeFindings, SHAPES, unversioned } from './shapes.js';

const HOLDERS: Record<string, Holder> = { 'pidf:tuple': 'tuple', 'dm:device': 'device', 'dm:person': 'person' };
/** RFC 4119's own, which RFC 5139 replaced. */
const FIRST_CIVIC = `${PIDF.gp}:civicLoc`;

/** Empty elements and unknown extensions are left out (RFC 3863, 4.2.3). */
function readCivic(address: XmlElement): Civic {
  const own = address.namespace === FIRST_CIVIC ? FIRST_CIVIC : PIDF.ca;
  if (address.localName !== 'civicAddress' || address.namespace !== own)
    throw new InputError(`${address.name} is not a civicAddress in ${PIDF.ca}.`);
  const [civic, namespaces]: [Civic, Record<string, string>] = [{}, { ...PIDF, ca: own }];
  const children = address.elements;
  for (const [prefix, names] of Object.entries(CIVIC_ELEMENTS)) {
    const within = children.filter(({ namespace }) => namespace === namespaces[prefix]);
    for (const name of within.length > 0 ? names : []) {
      const text = within.find(({ localName }) => localName === name)?.text;
      if (text) civic[name] = text.replace(/\s+/g, ' ');
    }
  }
  return civic;
}

/** Decimal degrees, or degrees, minutes and seconds with a hemisphere, as in `37:46:30N`. */
function degreesIn(word: string, hemispheres: 'NS' | 'EW'): number {
  const [, degrees, minutes, seconds, letter = '?'] =
    /^(\d+):([0-5]?\d):([0-5]?\d(?:\.\d+)?)([NSEW])$/.exec(word) ?? [];
  if (!hemispheres.includes(letter)) return decimal(word);
  return (Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3600) * (hemispheres.startsWith(letter) ? 1 : -1);
}

/** A point in the form of RFC 4119. */
function readFirstPoint(element: XmlElement): Shape {
  const point = element.is('*:Point') ? element : element.first('*:Point');
  const [north = '', east = '', ...rest] = point?.textOf('*:coordinates')?.split(/[\s,]+/) ?? [];
  const [lat, lng] = [degreesIn(north, 'NS'), degreesIn(east, 'EW')];
  if (rest.length === 0 && Math.abs(lat) <= 90 && Math.abs(lng) <= 180) return { type: 'Point', centre: [lng, lat] };
  throw new InputError('A GML 3.0 location must be a Point whose coordinates are a latitude and a longitude.');
}

function readShape(element: XmlElement): Shape {
  if (element.namespace === GML_3_0) return readFirstPoint(element);
  const [problem] = shapeFindings(element, false).filter(({ level }) => level === 'error');
  const form = Object.entries(SHAPES).find(([name]) => element.is(name, PIDF))?.[1];
  const holder = form && element.first(form.place, PIDF);
  if (problem || !holder) throw new InputError(problem?.message ?? `${element.name} is not a shape of RFC 5491.`);
  const dimension = unversioned(element.attribute('srsName') ?? '') === CRS_2D ? 2 : 3;
  const positions = placesIn(holder, dimension).map(({ numbers: [lat, lng, ...height] }) => [lng, lat, ...height]);
  const measures = [...(form.lengths ?? []), ...(form.angles ?? [])].map((name) => {
    const measure = element.first(`gs:${name}`, PIDF);
    const value = Number(measure?.text) * (unversioned(measure?.attribute('uom') ?? '') === RADIAN ? 180 / Math.PI : 1);
    if (!Number.isFinite(value)) throw new InputError(`The ${name} of the ${element.localName} is too large.`);
    return [name, value];
  });
  const place = holder.localName === 'pos' ? { centre: positions[0] } : { ring: positions };
  return { type: element.localName, ...place, ...Object.fromEntries(measures) } as Shape;
}

/** The first address and the first shape among an element's children, as in a location-info or a LoST location. */
export function readLocationIn({ elements }: XmlElement): Location {
  const children = elements.flatMap((each) => (each.is('gml:location', PIDF) ? each.elements : each));
  const address = children.find(({ localName }) => localName === 'civicAddress');
  const shape = children.find(({ namespace }) => /^(http:\/\/www\.opengis\.net\/|urn:opengis:)/.test(namespace));
  return { ...(address && { civic: readCivic(address) }), ...(shape && { shape: readShape(shape) }) };
}

/** In document order. A geopriv with neither an address nor a shape is left out. */
export function readPresence(root: XmlElement): PidfLo {
  if (!root.is('pidf:presence', PIDF))
    throw new InputError(
      `The root is ${root.localName} in ${root.namespace || 'no namespace'}, not presence in ${PIDF.pidf}.`,
    );
  const locations = root.elements.flatMap((child) => {
    const holder = Object.entries(HOLDERS).find(([name]) => child.is(name, PIDF))?.[1];
    return (holder ? child.all('//gp:geopriv', PIDF) : []).flatMap((geopriv): Location[] => {
      const [info, method] = [geopriv.first('gp:location-info', PIDF), geopriv.textOf('gp:method', PIDF)];
      const location = info ? readLocationIn(info) : {};
      return location.civic || location.shape ? [{ holder, ...location, ...(method && { method }) }] : [];
    });
  });
  return { entity: root.attribute('entity'), locations };
}

export function readPidfLo(source: XmlSource): PidfLo {
  try {
    return readPresence(parseXml(source));
  } catch (error) {
    if (error instanceof XmlSyntaxError) throw new InputError(`The PIDF-LO is not well-formed XML: ${error.message}`);
    throw error;
  }
}
