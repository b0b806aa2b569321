// Checks a geometry from a file and gives it the type of its layer.
import type { Position } from 'geojson';
import type { Geometry, Layer } from '../../../../formats/geopackage/model.js';
import { clip } from '../../../../formats/text.js';
import { isObject } from '../../../../formats/values.js';
import { FieldError } from './source.js';

/** No NENA data lies further south, but North America does when its coordinates are swapped. */
const SOUTHERNMOST = -52;

function refuse(message: string): never {
  throw new FieldError('geometry', message);
}

/** EPSG:4979 is WGS 84 with heights. */
export function checkCrs(crs: string): void {
  if (/\b(EPSG\b.*[:/](4326|4979)|CRS84h?)$/i.test(crs)) return;
  refuse(`its coordinate system is ${clip(crs, 60)}, not WGS 84. Convert it with ogr2ogr -t_srs EPSG:4326.`);
}

function listOf(value: unknown, least: number, what: string): unknown[] {
  if (!Array.isArray(value) || value.length < least) refuse(`${what}.`);
  return value;
}

function positionOf(value: unknown): Position {
  const [x, y, z] = listOf(value, 2, 'a position needs a longitude and a latitude');
  if (typeof x !== 'number' || typeof y !== 'number' || (z !== undefined && typeof z !== 'number'))
    refuse('a coordinate is not a number.');
  if (![x, y, z ?? 0].every(Number.isFinite)) refuse('a coordinate is not a finite number.');
  if (Math.abs(x) <= 90 && Math.abs(y) <= 180 && (Math.abs(y) > 90 || (x > 0 && y < SOUTHERNMOST)))
    refuse(`the coordinates (${x}, ${y}) look swapped. Longitude comes first.`);
  if (Math.abs(x) > 180 || Math.abs(y) > 90)
    refuse(`the coordinates (${x}, ${y}) are out of range. Give WGS 84 degrees (EPSG:4326).`);
  return z === undefined ? [x, y] : [x, y, z];
}

function lineOf(value: unknown): Position[] {
  return listOf(value, 2, 'a line needs at least 2 positions').map(positionOf);
}

function ringOf(value: unknown): Position[] {
  const ring = listOf(value, 4, 'a ring needs at least 4 positions').map(positionOf);
  if ([0, 1].some((axis) => ring[0]?.[axis] !== ring.at(-1)?.[axis])) refuse('a ring does not end where it starts.');
  return ring;
}

function polygonOf(value: unknown): Position[][] {
  return listOf(value, 1, 'a polygon needs a ring').map(ringOf);
}

/** A single geometry becomes a multi-geometry of one part, and a multi-point of one part a point. */
export function fitGeometry(value: unknown, layer: Layer): Geometry {
  if (!isObject(value) || typeof value.type !== 'string') refuse('there is none, or it is empty.');
  const wanted = layer.geometry?.type.replace('MULTI', '');
  const given = value.type.replace(/^Multi/, '');
  if (given.toUpperCase() !== wanted) refuse(`it is a ${clip(value.type, 30)}, but this layer holds a ${wanted}.`);
  if (Array.isArray(value.coordinates) && value.coordinates.length === 0) refuse('it is empty.');
  const parts = given === value.type ? [value.coordinates] : listOf(value.coordinates, 1, 'it has no coordinates');
  if (wanted === 'POLYGON') return { type: 'MultiPolygon', coordinates: parts.map(polygonOf) };
  if (wanted === 'LINESTRING') return { type: 'MultiLineString', coordinates: parts.map(lineOf) };
  if (parts.length > 1) refuse(`it has ${parts.length} points, but this layer holds one for each feature.`);
  return { type: 'Point', coordinates: positionOf(parts[0]) };
}
