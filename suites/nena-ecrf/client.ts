import type { Position } from 'geojson';
import { LOST, LOST_MEDIA_TYPE } from '../../formats/lost/protocol.js';
import { shapeElement, type Shape } from '../../formats/pidf-lo/index.js';
import { PIDF } from '../../formats/pidf-lo/namespaces.js';
import { declare, element, leaf, toXmlDocument, type XmlElement } from '../../formats/xml/index.js';
import { fail, type Context, type Reply } from '../harness/index.js';

/** What to ask. A place is longitude and latitude, or a civicAddress element. */
export interface Question {
  service: string;
  place: Position | XmlElement;
  /** Sent instead of the place. */
  shape?: Shape;
  /** Sends a location in a profile that nobody knows: before the real one, or instead of it. */
  unknownProfile?: 'first' | 'alone';
  /** Further attributes of findService. */
  attributes?: Record<string, string>;
}

/** With a place it is a listServicesByLocation, and otherwise a listServices. */
export interface ListQuestion {
  service?: string;
  place?: Position;
}

export interface Answer {
  reply: Reply;
  root: XmlElement;
  mappings: XmlElement[];
  /** Of all the mappings. */
  uris: string[];
  /** The names of the elements in `errors`, and in `warnings`. */
  errors: string[];
  warnings: string[];
}

export const LOCATION_ID = 'plumbline-location';
const UNKNOWN_LOCATION = element(
  'location',
  { id: 'plumbline-unknown', profile: 'plumbline-unknown-profile' },
  element('place', { xmlns: 'urn:example:plumbline' }, 'here'),
);

function locationOf({ place, shape }: Pick<Question, 'place' | 'shape'>): XmlElement {
  if (shape) return element('location', { id: LOCATION_ID, profile: 'geodetic-2d' }, shapeElement(shape, 'pos'));
  if (!Array.isArray(place)) return element('location', { id: LOCATION_ID, profile: 'civic' }, place);
  const [longitude = 0, latitude = 0] = place;
  const position = leaf('gml:pos', `${latitude.toFixed(7)} ${longitude.toFixed(7)}`);
  const point = element(
    'gml:Point',
    { ...declare({ gml: PIDF.gml }), srsName: 'urn:ogc:def:crs:EPSG::4326' },
    position,
  );
  return element('location', { id: LOCATION_ID, profile: 'geodetic-2d' }, point);
}

/** It goes by the body alone. The status and the media type have a check of their own. */
export function answerIn(reply: Reply, response = 'findServiceResponse'): Answer {
  if (reply.status >= 300 && !reply.text().includes(LOST.lost))
    fail(`expected a LoST answer, got ${reply.status} (${reply.excerpt()})`, reply);
  const root = reply.xml();
  if (root.namespace !== LOST.lost || ![response, 'errors', 'redirect'].includes(root.localName))
    fail(`expected a LoST answer, got ${root.localName} in ${root.namespace || 'no namespace'}`, reply);
  const names = (elements: XmlElement[]): string[] =>
    elements.filter(({ namespace }) => namespace === LOST.lost).map(({ localName }) => localName);
  return {
    reply,
    root,
    mappings: root.all('lost:mapping', LOST),
    uris: root.all('lost:mapping/lost:uri', LOST).flatMap(({ text }) => text || []),
    errors: root.localName === 'errors' ? names(root.elements) : [],
    warnings: names(root.all('lost:warnings/*', LOST)),
  };
}

/** Completes "got …". */
export function describe({ root, uris, errors }: Answer): string {
  if (root.localName === 'redirect') return `a redirect to ${root.attribute('target') ?? 'nowhere'}`;
  if (root.localName === 'errors') return errors.length > 0 ? `the error ${errors.join(' and ')}` : 'an empty errors';
  return uris.join(' and ') || 'a response with no URI';
}

export class Ecrf {
  private readonly context: Context;
  private readonly url: URL;

  constructor(context: Context, url: string) {
    this.context = context;
    this.url = new URL(url);
  }

  send(question: Question): Promise<Reply> {
    const { service, unknownProfile, attributes } = question;
    const locations = [unknownProfile && UNKNOWN_LOCATION, unknownProfile !== 'alone' && locationOf(question)];
    const own = { xmlns: LOST.lost, recursive: true, ...attributes };
    return this.post(element('findService', own, locations, leaf('service', service)));
  }

  async find(question: Question): Promise<Answer> {
    return answerIn(await this.send(question));
  }

  list({ service, place }: ListQuestion): Promise<Reply> {
    const [name, attributes] = place ? ['listServicesByLocation', { recursive: true }] : ['listServices', {}];
    const location = place && locationOf({ place });
    return this.post(element(name, { xmlns: LOST.lost, ...attributes }, location, leaf('service', service)));
  }

  private post(request: XmlElement): Promise<Reply> {
    return this.context.http.send({
      method: 'POST',
      url: this.url,
      writes: false,
      headers: { 'Content-Type': LOST_MEDIA_TYPE, 'Cache-Control': 'no-cache' },
      body: toXmlDocument(request),
    });
  }
}
