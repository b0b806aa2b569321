/** Reads the answer to GetFeature. */
import { readGeometries } from '../../formats/gml/geometry.js';
import type { XmlElement } from '../../formats/xml/index.js';
import { WGS84_NAME } from '../common/nena/positions.js';
import { isTestFeature } from '../common/nena/si/test-features.js';
import { fail, type Reply } from '../harness/index.js';
import { vertices, type LngLat, type Shape, type Shaped } from './boxes.js';
import { documentOf } from './documents.js';

export interface Feature extends Shaped {
  /** Its NGUID; failing that, its gml:id or its place. */
  key: string;
  nguid?: string;
  /** The properties that are text, by name. */
  values: Record<string, string | undefined>;
  /** As its geometry names it. */
  system?: string;
}

export interface Page {
  root: XmlElement;
  members: XmlElement[];
  features: Feature[];
  /** Absent when the server does not know. */
  matched?: number;
}

const isGml = ({ namespace }: XmlElement): boolean => namespace.startsWith('http://www.opengis.net/gml');

export function geometriesIn(member: XmlElement): XmlElement[] {
  return member.elements
    .filter((each) => !isGml(each))
    .flatMap(({ elements }) => elements.filter((each) => isGml(each) && !each.localName.startsWith('Time')));
}

function turned(shape: Shape): Shape {
  const turn = ([first, second]: LngLat): LngLat => [second, first];
  if (shape.type === 'Point') return { ...shape, coordinates: turn(shape.coordinates) };
  if (shape.type === 'LineString') return { ...shape, coordinates: shape.coordinates.map(turn) };
  return { ...shape, coordinates: shape.coordinates.map((ring) => ring.map(turn)) };
}

/** How the positions of one WFS are read. */
export interface Reading {
  /** Positions come longitude first although their system says otherwise. Undoing that leaves one check to fail. */
  swapped: boolean;
  /** Types that do not list WGS 84 come in their own system, and their positions are left unread. */
  projected?: boolean;
}

function featureOf(member: XmlElement, { swapped, projected }: Reading): Feature {
  const [geometry] = geometriesIn(member);
  const system = geometry?.attribute('srsName');
  const foreign = system !== undefined && !WGS84_NAME.test(system);
  if (foreign && !projected) fail(`expected positions in WGS 84, got them in ${system}`);
  const shapes = (geometry && !foreign ? readGeometries(geometry) : []).map((shape) =>
    swapped ? turned(shape) : shape,
  );
  const plain = member.elements.filter((each) => !isGml(each) && each.elements.length === 0 && each.text !== '');
  const values = Object.fromEntries(plain.map(({ localName, text }) => [localName, text]));
  const nguid = (
    plain.find(({ localName }) => /^(Site_)?NGUID$/i.test(localName)) ??
    plain.find(({ localName }) => /NGUID$/i.test(localName))
  )?.text;
  const key = nguid ?? member.attribute('*:id') ?? `the feature at ${String(vertices({ shapes })[0])}`;
  return { key, nguid, values, shapes, system };
}

/** The answer to several queries has a collection for each. */
function membersOf(collection: XmlElement): XmlElement[] {
  return collection.all('*:member/*').flatMap((each) => (each.is('*:FeatureCollection') ? membersOf(each) : each));
}

export function pageOf(reply: Reply, reading: Reading): Page {
  const root = documentOf(reply, 'wfs:FeatureCollection');
  const members = membersOf(root);
  const matched = root.attribute('numberMatched') ?? '';
  return {
    root,
    members,
    features: members.map((member) => featureOf(member, reading)),
    matched: /^\d+$/.test(matched) ? Number(matched) : undefined,
  };
}

export const keysOf = (features: readonly Feature[]): string[] => features.map(({ key }) => key);

/** Leaves out what other runs have planted, which may vanish at any moment. */
export const lasting = (features: readonly Feature[]): Feature[] => features.filter(({ key }) => !isTestFeature(key));

export function valueOf({ values }: Feature, field: string): string | undefined {
  return Object.entries(values).find(([name]) => name.toLowerCase() === field.toLowerCase())?.[1];
}
