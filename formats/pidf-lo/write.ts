/** Writes locations. An address or a shape declares its own namespaces, so it can stand anywhere. */
import type { Position } from 'geojson';
import { declare, element, leaf, toXmlDocument, type XmlElement } from '../xml/index.js';
import { CIVIC_ELEMENTS, type Civic, type Location, type PidfLo, type Shape } from './model.js';
import { PIDF } from './namespaces.js';
import { CRS_2D, CRS_3D, DEGREE, METRE, SHAPES } from './shapes.js';

const ANONYMOUS = 'pres:anonymous@anonymous.invalid';

const decimalText = (value: number): string => value.toFixed(8).replace(/\.?0+$/, '');

const posText = ([lng = NaN, lat = NaN, ...height]: Position): string =>
  [lat, lng, ...height].map(decimalText).join(' ');

export function civicElement(civic: Civic): XmlElement {
  const namespaces: Record<string, string> = { '': PIDF.ca };
  const children = Object.entries(CIVIC_ELEMENTS).flatMap(([prefix, names]) => {
    const filled = names.filter((name) => civic[name] !== undefined);
    if (prefix !== 'ca' && filled.length > 0) namespaces[prefix] = PIDF[prefix as keyof typeof CIVIC_ELEMENTS];
    return filled.map((name) => leaf(prefix === 'ca' ? name : `${prefix}:${name}`, civic[name]));
  });
  return element('civicAddress', declare(namespaces), children);
}

/** `ringForm` is the element that carries a ring's positions. */
export function shapeElement(shape: Shape, ringForm: 'pos' | 'posList' = 'posList'): XmlElement {
  const name = `${shape.type === 'Point' || shape.type === 'Polygon' ? 'gml' : 'gs'}:${shape.type}`;
  const positions = 'ring' in shape ? shape.ring : [shape.centre];
  const {
    dimension = positions.every(({ length }) => length > 2) ? 3 : 2,
    lengths = [],
    angles = [],
  } = SHAPES[name] ?? {};
  const texts = positions.map((position) => posText([...position, 0].slice(0, dimension)));
  const each = texts.map((text) => leaf('gml:pos', text));
  const ring = element('gml:LinearRing', {}, ringForm === 'pos' ? each : leaf('gml:posList', texts.join(' ')));
  const exterior = element('gml:exterior', {}, ring);
  const area = shape.type === 'Prism' ? element('gs:base', {}, element('gml:Polygon', {}, exterior)) : exterior;
  const values: Record<string, unknown> = { ...shape };
  const measures = (names: string[], uom: string): XmlElement[] =>
    names.map((measure) => element(`gs:${measure}`, { uom }, decimalText(Number(values[measure]))));
  return element(
    name,
    { ...declare({ gml: PIDF.gml, gs: PIDF.gs }), srsName: dimension === 2 ? CRS_2D : CRS_3D },
    'ring' in shape ? area : each,
    measures(lengths, METRE),
    measures(angles, DEGREE),
  );
}

function holderElement({ holder = 'tuple', civic, shape, method }: Location, index: number): XmlElement {
  const id = `location${index + 1}`;
  const info = element('gp:location-info', {}, shape && shapeElement(shape), civic && civicElement(civic));
  const geopriv = element('gp:geopriv', {}, info, element('gp:usage-rules'), leaf('gp:method', method));
  if (holder === 'tuple') return element('tuple', { id }, element('status', {}, geopriv));
  const device =
    holder === 'device' && leaf('dm:deviceID', `urn:uuid:00000000-0000-4000-8000-${String(index).padStart(12, '0')}`);
  return element(`dm:${holder}`, { 'xmlns:dm': PIDF.dm, id }, geopriv, device);
}

/** In the order given, although PIDF's schema wants tuples before devices and persons. */
function presenceElement({ entity = ANONYMOUS, locations }: PidfLo): XmlElement {
  return element('presence', { ...declare({ '': PIDF.pidf, gp: PIDF.gp }), entity }, locations.map(holderElement));
}

export const writePidfLo = (pidfLo: PidfLo): string => toXmlDocument(presenceElement(pidfLo));
