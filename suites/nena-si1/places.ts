/** Where a feature or an entry is. */
import { GEORSS } from '../../formats/atom/namespaces.js';
import type { Geometry } from '../../formats/geometry/model.js';
import { envelopeAround } from '../../formats/geopackage/geometry.js';
import type { Envelope } from '../../formats/geopackage/model.js';
import { listedPositions, positionsOf, readGeometries } from '../../formats/gml/geometry.js';
import { element, type XmlElement } from '../../formats/xml/index.js';
import { grown, TOLERANCE, UNSETTLED_ORDER, WGS84_NAME } from '../common/nena/positions.js';

export interface Place {
  shapes: Geometry[];
  /** Nothing settles which axis is first. */
  eitherOrder: boolean;
}

/** About 100 m: GeoRSS only says roughly where. */
const ROUGHLY = 0.001;

export const shapesIn = (node: XmlElement): boolean =>
  node.descendants().some(({ localName }) => /^(pos|posList|coordinates)$/.test(localName));

/** Nothing for a geometry in a system other than WGS 84, which we cannot compare. */
export function readPlace(holder: XmlElement, inherited?: string): Place | undefined {
  const srsName =
    holder
      .descendants()
      .find((each) => each.attribute('srsName'))
      ?.attribute('srsName') ?? inherited;
  if (srsName && !WGS84_NAME.test(srsName)) return undefined;
  const srsDimension = srsName?.endsWith('4979') ? 3 : undefined;
  const shapes = readGeometries(element('frame', { srsName, srsDimension }, holder));
  return { shapes, eitherOrder: !srsName || UNSETTLED_ORDER.test(srsName) };
}

/** The vertices, longitude first, under each lawful reading. */
export function readingsOf({ shapes, eitherOrder }: Place): number[][][] {
  const vertices = shapes.flatMap(positionsOf);
  return eitherOrder ? [vertices, vertices.map(([x, y]) => [y, x])] : [vertices];
}

function areAmong(some: number[][], others: number[][]): boolean {
  const cell = (value = 0): number => Math.round(value / TOLERANCE);
  const cells = new Set(others.map(([x, y]) => `${cell(x)} ${cell(y)}`));
  const near = [0, -1, 1];
  return some.every(([x, y]) => near.some((dx) => near.some((dy) => cells.has(`${cell(x) + dx} ${cell(y) + dy}`))));
}

/** A ring may start anywhere and run either way, and coordinates may be rounded. */
export function hasVertices(place: Place, expected: number[][]): boolean {
  return readingsOf(place).some((vertices) => areAmong(vertices, expected) && areAmong(expected, vertices));
}

/** The extent of each GeoRSS element of an entry, or `undefined` for one that cannot be read. */
export function geoRssOf(entry: XmlElement): (Envelope | undefined)[] {
  return entry.elements
    .filter(
      ({ namespace, localName }) => namespace === GEORSS && /^(point|line|polygon|box|circle|where)$/.test(localName),
    )
    .flatMap((node) => {
      if (node.localName === 'where') {
        const place = readPlace(node);
        return place ? [envelopeAround(place.shapes.flatMap(positionsOf))] : [];
      }
      const listed = listedPositions(node, { longitudeFirst: false, dimension: 2 });
      const positions = node.localName === 'circle' ? listed.slice(0, 1) : listed;
      return [positions.flat().every(Number.isFinite) ? envelopeAround(positions) : undefined];
    });
}

/** The extent of all the places, with the axes as written and, where nothing settles their order, swapped. */
export function extentsOf(places: Place[]): Envelope[] {
  const readings = places.map(readingsOf);
  return (places.some(({ eitherOrder }) => eitherOrder) ? [0, -1] : [0]).flatMap((reading) => {
    const box = envelopeAround(readings.flatMap((each) => each.at(reading) ?? []));
    return box?.every(Number.isFinite) ? [box] : [];
  });
}

export function isNear(extent: Envelope, box: Envelope): boolean {
  const [west, south, east, north] = grown(extent, ROUGHLY);
  return box[0] <= east && box[2] >= west && box[1] <= north && box[3] >= south;
}
