import type { Position } from 'geojson';
import { type Envelope, type Geometry, GeoPackageError, WGS84 } from './model.js';
import { isEmpty, readWkb, type Shape, toGeometry, writeWkb } from './wkb.js';

const MAGIC = 0x4750; // "GP"
const FIXED_HEADER = 8;
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const FLAG = { littleEndian: 0x01, xyEnvelope: 0x02, empty: 0x10, extended: 0x20 };

export interface BlobHeader {
  srsId: number;
  empty: boolean;
  /** The body is in a vendor's own encoding. */
  extended: boolean;
  envelope?: Envelope;
  shape(): Shape;
}

export function readHeader(blob: Uint8Array): BlobHeader {
  const bytes = Buffer.isBuffer(blob) ? blob : Buffer.from(blob.buffer, blob.byteOffset, blob.length);
  if (bytes.length < FIXED_HEADER || bytes.readUInt16BE(0) !== MAGIC) {
    throw new GeoPackageError('The geometry does not start with a GeoPackage header ("GP").');
  }
  if (bytes[2] !== 0) throw new GeoPackageError(`The geometry has the unknown version ${bytes[2]}.`);
  const flags = bytes.readUInt8(3);
  const envelopeBytes = ENVELOPE_BYTES[(flags >> 1) & 7];
  if (envelopeBytes === undefined) throw new GeoPackageError('The geometry has an unknown kind of envelope.');
  if (bytes.length < FIXED_HEADER + envelopeBytes) throw new GeoPackageError('The geometry is cut short.');
  const little = flags & FLAG.littleEndian;
  const double = (offset: number): number => (little ? bytes.readDoubleLE(offset) : bytes.readDoubleBE(offset));
  return {
    srsId: little ? bytes.readInt32LE(4) : bytes.readInt32BE(4),
    empty: (flags & FLAG.empty) !== 0,
    extended: (flags & FLAG.extended) !== 0,
    envelope: envelopeBytes > 0 ? [double(8), double(24), double(16), double(32)] : undefined,
    shape: () => readWkb(bytes, FIXED_HEADER + envelopeBytes),
  };
}

export function positionsOf(geometry: Geometry): Position[] {
  switch (geometry.type) {
    case 'Point':
      return geometry.coordinates.length > 0 ? [geometry.coordinates] : [];
    case 'MultiPoint':
    case 'LineString':
      return geometry.coordinates;
    case 'MultiLineString':
    case 'Polygon':
      return geometry.coordinates.flat();
    case 'MultiPolygon':
      return geometry.coordinates.flat(2);
    case 'GeometryCollection':
      return geometry.geometries.flatMap(positionsOf);
  }
}

export function envelopeAround(positions: Position[]): Envelope | undefined {
  if (positions.length === 0) return undefined;
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x = NaN, y = NaN] of positions) {
    minX = Math.min(minX, x);
    minY = Math.min(minY, y);
    maxX = Math.max(maxX, x);
    maxY = Math.max(maxY, y);
  }
  return [minX, minY, maxX, maxY];
}

export function verticesOf(shape: Shape): Position[] {
  return shape.parts.length === 0 ? shape.positions : shape.parts.flatMap(verticesOf);
}

export function encodeGeometry(geometry: Geometry, srsId = WGS84): Buffer {
  const positions = positionsOf(geometry);
  const envelope = geometry.type === 'Point' ? undefined : envelopeAround(positions);
  const hasZ = positions.some((position) => position.length > 2);
  const blob = writeWkb(geometry, hasZ, FIXED_HEADER + (envelope ? 32 : 0));
  blob.writeUInt16BE(MAGIC, 0);
  blob[2] = 0;
  blob[3] = FLAG.littleEndian | (envelope ? FLAG.xyEnvelope : 0) | (positions.length === 0 ? FLAG.empty : 0);
  blob.writeInt32LE(srsId, 4);
  if (envelope) {
    const [minX, minY, maxX, maxY] = envelope;
    [minX, maxX, minY, maxY].forEach((bound, index) => blob.writeDoubleLE(bound, FIXED_HEADER + 8 * index));
  }
  return blob;
}

/** Undefined for an empty geometry. Measures are dropped, since GeoJSON has none. */
export function decodeGeometry(blob: Uint8Array): Geometry | undefined {
  const shape = readHeader(blob).shape();
  return isEmpty(shape) ? undefined : toGeometry(shape);
}

export function envelopeOf(blob: Uint8Array): Envelope | undefined {
  const header = readHeader(blob);
  if (header.empty) return undefined;
  return header.envelope?.every(Number.isFinite) ? header.envelope : envelopeAround(verticesOf(header.shape()));
}
