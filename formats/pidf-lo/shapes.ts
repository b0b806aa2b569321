/** Rules for the geodetic shapes of RFC 5491, section 5. */
import { error, type Finding } from '../judging/finding.js';
import { decimal, gmlPlaces, placeFindings, ringFindings, type Place } from '../judging/places.js';
import type { XmlElement } from '../xml/index.js';
import { PIDF } from './namespaces.js';

interface ShapeForm {
  /** Absent when both 2 and 3 will do. */
  dimension?: number;
  /** The path of its centre or its ring. */
  place: string;
  lengths?: string[];
  angles?: string[];
}

const RING = 'gml:exterior/gml:LinearRing';
const AXES = ['semiMajorAxis', 'semiMinorAxis'];
export const SHAPES: Record<string, ShapeForm> = {
  'gml:Point': { place: 'gml:pos' },
  'gml:Polygon': { place: RING },
  'gs:Circle': { dimension: 2, place: 'gml:pos', lengths: ['radius'] },
  'gs:Ellipse': { dimension: 2, place: 'gml:pos', lengths: AXES, angles: ['orientation'] },
  'gs:ArcBand': {
    dimension: 2,
    place: 'gml:pos',
    lengths: ['innerRadius', 'outerRadius'],
    angles: ['startAngle', 'openingAngle'],
  },
  'gs:Sphere': { dimension: 3, place: 'gml:pos', lengths: ['radius'] },
  'gs:Ellipsoid': { dimension: 3, place: 'gml:pos', lengths: [...AXES, 'verticalAxis'], angles: ['orientation'] },
  'gs:Prism': { dimension: 3, place: `gs:base/gml:Polygon/${RING}`, lengths: ['height'] },
};
export const CRS_2D = 'urn:ogc:def:crs:EPSG::4326';
export const CRS_3D = 'urn:ogc:def:crs:EPSG::4979';
export const METRE = 'urn:ogc:def:uom:EPSG::9001';
export const DEGREE = 'urn:ogc:def:uom:EPSG::9102';
export const RADIAN = 'urn:ogc:def:uom:EPSG::9101';
const METRES = [METRE];
const DEGREES_OR_RADIANS = [DEGREE, RADIAN];

/** An EPSG URN may name a version of the register. */
export const unversioned = (urn: string): string => urn.trim().replace(/:EPSG:[\d.]+:/, ':EPSG::');

const lacks = (shape: XmlElement, what: string, partial: boolean): Finding[] =>
  partial ? [] : [error('pidf-shape', shape.line, `The ${shape.localName} has no ${what}.`)];

function measureFindings(shape: XmlElement, name: string, units: string[], partial: boolean): Finding[] {
  const measure = shape.first(`gs:${name}`, PIDF);
  if (!measure?.text) return lacks(shape, name, partial);
  const value = decimal(measure.text);
  // A prism's height must be positive (5.2.8).
  if (Number.isNaN(value) || (value < 0 && units === METRES) || (value === 0 && name === 'height')) {
    return [error('pidf-shape', measure.line, `"${measure.text}" is not a possible ${name}.`)];
  }
  const unit = measure.attribute('uom');
  if (unit === undefined ? partial : units.includes(unversioned(unit))) return [];
  return [
    error('pidf-unit', measure.line, `The uom of ${name} is ${unit ?? 'missing'}.`, `Use ${units.join(' or ')}.`),
  ];
}

export function placesIn(holder: XmlElement, dimension: number): Place[] {
  const isRing = holder.localName === 'LinearRing';
  const lists = isRing ? [...holder.all('//gml:pos', PIDF), ...holder.all('gml:posList', PIDF)] : [holder];
  return lists.flatMap((list) => gmlPlaces(list, dimension));
}

function positionFindings(shape: XmlElement, path: string, dimension: number, partial: boolean): Finding[] {
  const holder = shape.first(path, PIDF);
  if (!holder?.text) return lacks(shape, path, partial);
  const isRing = holder.localName === 'LinearRing';
  const places = placesIn(holder, dimension);
  const findings = placeFindings(places, 'latitude', [dimension]);
  return findings.length > 0 || !isRing || partial ? findings : ringFindings(places, holder.line);
}

export function shapeFindings(element: XmlElement, partial: boolean): Finding[] {
  const { line, localName } = element;
  const shape = Object.entries(SHAPES).find(([name]) => element.is(name, PIDF))?.[1];
  if (!shape) {
    const hint = `Use one of ${Object.keys(SHAPES).join(', ')}, where gml is ${PIDF.gml} and gs is ${PIDF.gs}.`;
    return [error('pidf-shape', line, `${localName} in ${element.namespace} is not a shape of RFC 5491.`, hint)];
  }
  const findings = [
    ...(shape.lengths ?? []).flatMap((name) => measureFindings(element, name, METRES, partial)),
    ...(shape.angles ?? []).flatMap((name) => measureFindings(element, name, DEGREES_OR_RADIANS, partial)),
  ];
  const allowed = shape.dimension ? [shape.dimension === 2 ? CRS_2D : CRS_3D] : [CRS_2D, CRS_3D];
  const written = element.attribute('srsName');
  const crs = unversioned(written ?? '');
  if (allowed.includes(crs))
    return [...findings, ...positionFindings(element, shape.place, crs === CRS_2D ? 2 : 3, partial)];
  if (written === undefined && partial) return findings;
  const message = `The srsName of the ${localName} is ${written ?? 'missing'}.`;
  return [...findings, error('pidf-crs', line, message, `Use ${allowed.join(' or ')}.`)];
}
