/** The parameters of requests, as each operation's example writes them. */
import { geometryElement } from '../../../formats/gml/geometry.js';
import { PropertyType, textProperty, type Property } from '../../../formats/s124/message.js';
import type { Geometry, LngLat } from '../../../formats/s124/model.js';
import { isoDateTime } from '../../../formats/time.js';
import { element, leaf, toXml } from '../../../formats/xml/index.js';
import type { GeometryEncoding, PeriodEncoding } from './settings.js';

export type Box = [west: number, south: number, east: number, north: number];

/** The examples spell it the first way, the prose the second. */
export const LOCODE_KEYS = ['UNLOCODE', 'UN/LOCODE'] as const;

export const datasetIdentifier = (id: string): Property => textProperty('S124DatasetIdentifier', id);
export const areaName = (name: string): Property => textProperty('AreaName', name);
export const locode = (key: string, value: string): Property => ({ type: PropertyType.Locode, key, value });

export function status(value: string): Property {
  return { type: /^-?\d+$/.test(value) ? PropertyType.Int : PropertyType.Enumeration, key: 'Status', value };
}

/** A code for some other state. Not 0, which the examples use in a way that could mean "any". */
export function otherStatus(code: string): Property {
  return status(code === '1' ? '2' : '1');
}

function ringOf(box: Box): LngLat[] {
  const [west, south, east, north] = box.map((degrees) => Number(degrees.toFixed(5))) as Box;
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
}

/** The hole runs the other way round, as GML and GeoJSON ask. */
export function polygonOf(box: Box, hole?: Box): Extract<Geometry, { type: 'Polygon' }> {
  return { type: 'Polygon', coordinates: hole ? [ringOf(box), ringOf(hole).reverse()] : [ringOf(box)] };
}

export function geometry(box: Box, encoding: GeometryEncoding, hole?: Box): Property {
  const polygon = polygonOf(box, hole);
  const rings = polygon.coordinates.map((ring) => `(${ring.map((corner) => corner.join(' ')).join(', ')})`);
  const markup = geometryElement(polygon, 'filter');
  const written = {
    gml: { value: '', markup },
    'gml-text': { value: toXml(markup) },
    wkt: { value: `POLYGON(${rings.join(', ')})` },
    geojson: { value: JSON.stringify(polygon) },
  };
  return { type: PropertyType.Geometry, key: 'Geometry', ...written[encoding] };
}

export function period(from: number, to: number, encoding: PeriodEncoding): Property {
  const [begin, end] = [isoDateTime(from), isoDateTime(to)];
  if (encoding === 'iso8601') return textProperty('TimePeriod', `${begin}/${end}`);
  const attributes = { 'xmlns:gml': 'http://www.opengis.net/gml/3.2', 'gml:id': 'period' };
  const markup = element('gml:TimePeriod', attributes, leaf('gml:beginPosition', begin), leaf('gml:endPosition', end));
  return { ...textProperty('TimePeriod', ''), markup };
}

export function acknowledgement(reference: string, time: number, type = 0): Property[] {
  return [
    { type: PropertyType.Int, key: 'AcknowledgementType', value: String(type) },
    textProperty('Reference', reference),
    textProperty('Time', isoDateTime(time)),
  ];
}

export function boxAround([lng, lat]: LngLat, margin = 0.05): Box {
  return [
    Math.max(lng - margin, -180),
    Math.max(lat - margin, -90),
    Math.min(lng + margin, 180),
    Math.min(lat + margin, 90),
  ];
}
