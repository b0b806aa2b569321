/** GML 3.2 and S-100 geometry. Elements are known by local name, since each S-100 edition has its own namespace. */
import type { Geometry, LngLat } from '../geometry/model.js';
import { element, leaf, type XmlElement } from '../xml/index.js';
import { arcPoints, boxRing } from '../geometry/shapes.js';

export const GML = 'http://www.opengis.net/gml/3.2';
export const EPSG_4326 = 'http://www.opengis.net/def/crs/EPSG/0/4326';

const METRES = new Map(Object.entries({ m: 1, km: 1000, nm: 1852, nmi: 1852, '[nmi_i]': 1852, ft: 0.3048 }));
const ARC = /^(S100_)?(Arc|Circle)ByCenterPoint$/;
const CURVE = /^(LineString|Curve|CompositeCurve|OrientableCurve|LineStringSegment)$/;
const SURFACE = /^(Polygon|PolygonPatch)$/;

export interface Axes {
  longitudeFirst: boolean;
  dimension: number;
}

/** What an element inherits from those around it. */
interface Frame extends Axes {
  targets: ReadonlyMap<string, XmlElement>;
  /** Each link target is read once, so that links cannot loop or multiply. */
  followed: Set<XmlElement>;
}

/** Applies an element's own srsName and srsDimension. */
export function enter<T extends Axes>(node: XmlElement, outer: T): T {
  if (node.attributes.length === 0) return outer;
  const system = node.attribute('srsName');
  return {
    ...outer,
    longitudeFirst: system === undefined ? outer.longitudeFirst : /CRS:?84$/i.test(system),
    dimension: Math.max(2, Number(node.attribute('srsDimension')) || outer.dimension),
  };
}

function childrenOf(node: XmlElement, { targets, followed }: Frame): XmlElement[] {
  const children = node.elements;
  const target = targets.get(node.attribute('*:href') ?? '');
  if (children.length > 0 || !target || followed.has(target)) return children;
  followed.add(target);
  return [target];
}

export const COORDINATES = /^(pos|posList|coordinates|lowerCorner|upperCorner)$/;

/** The positions in one of the `COORDINATES` elements. */
export function listedPositions(node: XmlElement, frame: Axes): LngLat[] {
  const { text } = node;
  const numbers = text === '' ? [] : text.split(/[\s,]+/).map(Number);
  const size = node.localName === 'pos' && numbers.length === 3 ? 3 : frame.dimension;
  return Array.from({ length: Math.ceil(numbers.length / size) }, (_, index): LngLat => {
    const [first = NaN, second = NaN] = numbers.slice(index * size, index * size + 2);
    return frame.longitudeFirst ? [first, second] : [second, first];
  });
}

const sweepOf = (arc: XmlElement): number => Number(arc.textOf('*:angularDistance') ?? 360);

function arcAround(centre: LngLat, arc: XmlElement): LngLat[] {
  const unit = METRES.get(arc.first('*:radius')?.attribute('uom')?.toLowerCase() ?? 'm') ?? NaN;
  return arcPoints(
    centre,
    Number(arc.textOf('*:radius')) * unit,
    Number(arc.textOf('*:startAngle') ?? 0),
    sweepOf(arc),
  );
}

export const samePlace = (a?: LngLat, b?: LngLat): boolean => a?.[0] === b?.[0] && a?.[1] === b?.[1];

/** The positions at or below an element, joined into one path. */
function pathOf(node: XmlElement, outer: Frame): LngLat[] {
  const frame = enter(node, outer);
  if (COORDINATES.test(node.localName)) return listedPositions(node, frame);
  if (node.localName === 'informationAssociation') return [];
  const pieces = childrenOf(node, frame).map((child) => pathOf(child, frame));
  const path = pieces.flatMap((piece, index) =>
    samePlace(piece[0], pieces[index - 1]?.at(-1)) ? piece.slice(1) : piece,
  );
  if (ARC.test(node.localName)) return path[0] ? arcAround(path[0], node) : [];
  return node.attribute('orientation') === '-' ? path.reverse() : path;
}

/** The path of a ring or curve as it is written, closed or not. `targets` has the link targets by `#id`. */
export function writtenPath(node: XmlElement, targets: Frame['targets'], axes: Axes): LngLat[] {
  return pathOf(node, { ...axes, targets, followed: new Set() });
}

const closed = (ring: LngLat[]): LngLat[] => (samePlace(ring[0], ring.at(-1)) ? ring : [...ring, ...ring.slice(0, 1)]);

function isCircle(curve: XmlElement): boolean {
  const [segment = curve, ...others] = curve.all('*:segments/*');
  return others.length === 0 && ARC.test(segment.localName) && Math.abs(sweepOf(segment)) >= 360;
}

function geometriesAt(node: XmlElement, outer: Frame): Geometry[] {
  const frame = enter(node, outer);
  const name = node.localName;
  if (name === 'Point' || name === 'MultiPoint') {
    return pathOf(node, outer).map((coordinates) => ({ type: 'Point', coordinates }));
  }
  if (name === 'Envelope') {
    const [lower, upper = lower] = pathOf(node, outer);
    return lower && upper ? [{ type: 'Polygon', coordinates: [boxRing(lower, upper)] }] : [];
  }
  if (SURFACE.test(name)) {
    const rings = [...node.all('*:exterior'), ...node.all('*:interior')];
    return [
      { type: 'Polygon', coordinates: rings.map((ring) => closed(pathOf(ring, { ...frame, followed: new Set() }))) },
    ];
  }
  if (CURVE.test(name) || ARC.test(name)) {
    const path = pathOf(node, { ...outer, followed: new Set() });
    return [isCircle(node) ? { type: 'Polygon', coordinates: [path] } : { type: 'LineString', coordinates: path }];
  }
  return childrenOf(node, frame).flatMap((child) => geometriesAt(child, frame));
}

export function positionsOf(geometry: Geometry): LngLat[] {
  if (geometry.type === 'Point') return [geometry.coordinates];
  return geometry.type === 'LineString' ? geometry.coordinates : geometry.coordinates.flat();
}

function isUsable(geometry: Geometry): boolean {
  const positions = positionsOf(geometry);
  const least = { Point: 1, LineString: 2, Polygon: 4 }[geometry.type];
  return positions.length >= least && positions.every((position) => position.every(Number.isFinite));
}

/**
 * Every geometry at or below an element. Open rings are closed, circles become polygons, and a geometry with too few
 * or non-numeric coordinates is left out. Links are resolved within `document`.
 */
export function readGeometries(root: XmlElement, document: XmlElement = root): Geometry[] {
  const targets = new Map<string, XmlElement>();
  for (const node of document.descendants()) {
    const id = node.attribute('*:id');
    if (id && /(Point|Curve|Surface|Polygon|LineString)$/.test(node.localName)) targets.set(`#${id}`, node);
  }
  return geometriesAt(root, { longitudeFirst: false, dimension: 2, targets, followed: new Set() }).filter(isUsable);
}

/** Latitude first, with at most seven decimals, no padding zeros and no exponent. */
export function positionText(positions: readonly LngLat[]): string {
  const decimal = (value: number): string => value.toFixed(7).replace(/\.?0+$/, '');
  return positions.map(([lng, lat]) => `${decimal(lat)} ${decimal(lng)}`).join(' ');
}

/** The content of a gml:Point, of a line or its segment, or of a polygon or its patch. */
export function coordinateElements(geometry: Geometry): (XmlElement | undefined)[] {
  const list = (positions: LngLat[]): XmlElement | undefined => leaf('gml:posList', positionText(positions));
  if (geometry.type === 'Point') return [leaf('gml:pos', positionText([geometry.coordinates]))];
  if (geometry.type === 'LineString') return [list(geometry.coordinates)];
  return geometry.coordinates.map((ring, index) =>
    element(index === 0 ? 'gml:exterior' : 'gml:interior', {}, element('gml:LinearRing', {}, list(closed(ring)))),
  );
}

/** A gml:Point, gml:LineString or gml:Polygon that can stand alone. */
export function geometryElement(geometry: Geometry, id: string): XmlElement {
  const attributes = { 'xmlns:gml': GML, 'gml:id': id, srsName: EPSG_4326 };
  return element(`gml:${geometry.type}`, attributes, coordinateElements(geometry));
}
