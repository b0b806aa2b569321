/** Reads the body of a GapOverlap notification, in each form that is in use. */
import type { Position } from 'geojson';
import { getNodeValue, type Node } from 'jsonc-parser';
import { GML, readGeometries } from '../../formats/gml/geometry.js';
import { parseJson } from '../../formats/json.js';
import { parseXml, XmlSyntaxError, type XmlElement } from '../../formats/xml/index.js';
import { untested, type Notification } from '../harness/index.js';

export interface Area {
  /** The outer ring of each polygon. */
  rings: Position[][];
  srsName?: string;
}

/** It is not judged here: a member is whatever the body has. */
export interface Report {
  notification: Notification;
  agencies: unknown[];
  layers: unknown[];
  gap: unknown;
  dateTime: unknown;
  area: Area | undefined;
}

const MEMBERS = ['agency', 'agencies', 'layer', 'layers', 'gap', 'area'];

/** The text has members "repeated", so a key that comes twice keeps both values. */
function valuesOf({ children = [] }: Node, ...names: string[]): unknown[] {
  return children.flatMap(({ children: [key, value] = [] }) =>
    value && names.includes(key?.value as string) ? (getNodeValue(value) as unknown) : [],
  );
}

/** The body itself, each item of a list, or what a wrapping member holds. */
function objectsIn(node: Node | undefined, depth = 2): Node[] {
  if (node?.type === 'object' && valuesOf(node, ...MEMBERS).length > 0) return [node];
  const inner = node?.type === 'object' ? node.children?.map(({ children }) => children?.[1]) : node?.children;
  return depth === 0 ? [] : (inner ?? []).flatMap((each) => objectsIn(each, depth - 1));
}

/** A fragment may leave its gml prefix undeclared, or be GML 2. */
function markupOf(text: string): XmlElement | undefined {
  const fragment = text.replace(/^\s*<\?xml[^>]*>/, '').replaceAll('outerBoundaryIs', 'exterior');
  try {
    return parseXml(`<area xmlns:gml="${GML}">${fragment}</area>`);
  } catch (error) {
    if (error instanceof XmlSyntaxError) return undefined;
    throw error;
  }
}

function areaOf(value: unknown): Area | undefined {
  const root = typeof value === 'string' ? markupOf(value) : undefined;
  if (!root || root.all('//*:Envelope').length > 0) return undefined;
  const rings = readGeometries(root).flatMap((each) => (each.type === 'Polygon' ? each.coordinates.slice(0, 1) : []));
  const srsName = root
    .descendants()
    .map((each) => each.attribute('srsName'))
    .find(Boolean);
  return rings.length > 0 ? { rings, srsName } : undefined;
}

function read(notification: Notification): Report[] {
  const parsed = parseJson(notification.message.body, { disallowComments: true });
  return objectsIn('tree' in parsed ? parsed.tree : undefined).map((node) => ({
    notification,
    agencies: valuesOf(node, 'agency', 'agencies'),
    layers: valuesOf(node, 'layer', 'layers'),
    gap: valuesOf(node, 'gap')[0],
    dateTime: valuesOf(node, 'dateTime')[0] ?? undefined,
    area: areaOf(valuesOf(node, 'area')[0]),
  }));
}

/** The text names no coordinate system, so another one is no defect. */
export function requireDegrees({ area }: Report): void {
  const srsName = area?.srsName ?? '';
  if (!/^$|4326|4979|4269|CRS:?84/i.test(srsName))
    untested(`a report's area is in ${srsName}, which is not converted: set the target to report in EPSG:4326`);
}

const alreadyRead = new WeakMap<Notification, Report[]>();

export function reportsIn(notification: Notification): Report[] {
  const reports = alreadyRead.get(notification) ?? read(notification);
  alreadyRead.set(notification, reports);
  return reports;
}
