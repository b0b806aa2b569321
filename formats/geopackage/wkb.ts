import type { Position } from 'geojson';
import { type Geometry, GEOMETRY_TYPES, GeoPackageError } from './model.js';

/** Well-known binary as it was read. A shape has positions (a point, a line or a ring) or parts. */
export interface Shape {
  type: string;
  hasZ: boolean;
  hasM: boolean;
  positions: Position[];
  parts: Shape[];
}

const MAX_DEPTH = 32;
const LAST_CONCRETE_TYPE = 12;
const PART_TYPES: Record<string, string> = {
  MULTIPOINT: 'POINT',
  MULTILINESTRING: 'LINESTRING',
  MULTIPOLYGON: 'POLYGON',
};

export function readWkb(bytes: Buffer, start: number): Shape {
  let offset = start;
  const take = (length: number): number => {
    if (offset + length > bytes.length) throw new GeoPackageError('The geometry is cut short.');
    offset += length;
    return offset - length;
  };

  function readShape(depth: number): Shape {
    if (depth > MAX_DEPTH) throw new GeoPackageError(`The geometry is nested more than ${MAX_DEPTH} deep.`);
    const little = bytes.readUInt8(take(1));
    if (little > 1) throw new GeoPackageError(`The geometry has the unknown byte order ${little}.`);
    const integer = (): number => (little ? bytes.readUInt32LE(take(4)) : bytes.readUInt32BE(take(4)));
    const double = (): number => (little ? bytes.readDoubleLE(take(8)) : bytes.readDoubleBE(take(8)));
    const list = <T>(read: () => T): T[] => {
      const items = [];
      for (let left = integer(); left > 0; left--) items.push(read());
      return items;
    };
    const code = integer();
    const [kind, dimensions] = [code % 1000, Math.floor(code / 1000)];
    const type = GEOMETRY_TYPES[kind];
    if (!type || kind === 0 || kind > LAST_CONCRETE_TYPE || dimensions > 3) {
      throw new GeoPackageError(`The geometry has the unknown type code ${code}.`);
    }
    const shape: Shape = { type, hasZ: dimensions % 2 === 1, hasM: dimensions >= 2, positions: [], parts: [] };
    const position = (): Position => {
      const numbers = shape.hasZ ? [double(), double(), double()] : [double(), double()];
      if (shape.hasM) take(8);
      return numbers;
    };
    if (type === 'POINT') shape.positions = [position()].filter(([x, y]) => !(Number.isNaN(x) && Number.isNaN(y)));
    else if (type === 'LINESTRING' || type === 'CIRCULARSTRING') shape.positions = list(position);
    else if (type === 'POLYGON') shape.parts = list(() => ({ ...shape, type: 'RING', positions: list(position) }));
    else shape.parts = list(() => readShape(depth + 1));
    const stranger = PART_TYPES[type] && shape.parts.find((part) => part.type !== PART_TYPES[type]);
    if (stranger) throw new GeoPackageError(`The geometry is a ${type} that holds a ${stranger.type}.`);
    return shape;
  }
  return readShape(0);
}

export function isEmpty(shape: Shape): boolean {
  return shape.positions.length === 0 && shape.parts.every(isEmpty);
}

export function toGeometry(shape: Shape): Geometry {
  const parts = shape.parts.filter((part) => !isEmpty(part));
  const lines = (shapes: Shape[]): Position[][] => shapes.map((line) => line.positions);
  switch (shape.type) {
    case 'POINT':
      return { type: 'Point', coordinates: shape.positions[0] ?? [] };
    case 'LINESTRING':
      return { type: 'LineString', coordinates: shape.positions };
    case 'POLYGON':
      return { type: 'Polygon', coordinates: lines(parts) };
    case 'MULTIPOINT':
      return { type: 'MultiPoint', coordinates: lines(parts).flat() };
    case 'MULTILINESTRING':
      return { type: 'MultiLineString', coordinates: lines(parts) };
    case 'MULTIPOLYGON':
      return { type: 'MultiPolygon', coordinates: parts.map((polygon) => lines(polygon.parts)) };
    case 'GEOMETRYCOLLECTION':
      return { type: 'GeometryCollection', geometries: parts.map(toGeometry) };
    default:
      throw new GeoPackageError(`The geometry is a ${shape.type}. Convert curves to straight segments.`);
  }
}

/** Little-endian WKB, after `reserved` bytes that the caller fills. With `hasZ`, a missing height is 0. */
export function writeWkb(geometry: Geometry, hasZ: boolean, reserved: number): Buffer {
  let bytes = Buffer.allocUnsafe(reserved + 32);
  let offset = reserved;
  const room = (): Buffer => {
    if (offset + 8 > bytes.length) bytes = Buffer.concat([bytes], bytes.length * 2);
    return bytes;
  };
  const position = ([x = NaN, y = NaN, z = Number.isNaN(x) ? NaN : 0]: Position): void => {
    for (const number of hasZ ? [x, y, z] : [x, y]) offset = room().writeDoubleLE(number, offset);
  };
  const list = <T>(items: T[], write: (item: T) => void): void => {
    offset = room().writeUInt32LE(items.length, offset);
    for (const item of items) write(item);
  };
  const write = (shape: Geometry): void => {
    offset = room().writeUInt8(1, offset);
    offset = room().writeUInt32LE(GEOMETRY_TYPES.indexOf(shape.type.toUpperCase()) + (hasZ ? 1000 : 0), offset);
    switch (shape.type) {
      case 'Point':
        return position(shape.coordinates);
      case 'LineString':
        return list(shape.coordinates, position);
      case 'Polygon':
        return list(shape.coordinates, (ring) => list(ring, position));
      case 'MultiPoint':
        return list(shape.coordinates, (coordinates) => write({ type: 'Point', coordinates }));
      case 'MultiLineString':
        return list(shape.coordinates, (coordinates) => write({ type: 'LineString', coordinates }));
      case 'MultiPolygon':
        return list(shape.coordinates, (coordinates) => write({ type: 'Polygon', coordinates }));
      case 'GeometryCollection':
        return list(shape.geometries, write);
    }
  };
  write(geometry);
  return bytes.subarray(0, offset);
}
