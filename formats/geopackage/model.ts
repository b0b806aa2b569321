import { InputError } from '../errors.js';

export type { Geometry } from 'geojson';

export type Value = string | number | Buffer | null;

export type Envelope = [minX: number, minY: number, maxX: number, maxY: number];

export interface Column {
  name: string;
  /** As declared, such as `TEXT(100)`. */
  type: string;
  notNull?: boolean;
}

export interface Layer {
  name: string;
  /** Without the key and the geometry. */
  columns: Column[];
  keyColumn?: string;
  /** Absent for an attributes table. Heights are forbidden (`z` is 0), required (1) or optional (2). */
  geometry?: { column: string; type: string; srsId: number; z: 0 | 1 | 2 };
}

export interface Feature {
  properties: Record<string, Value>;
  /** A GeoPackage geometry blob. */
  geometry?: Buffer;
}

export class GeoPackageError extends InputError {
  override name = 'GeoPackageError';
}

export const WGS84 = 4326;

/** The declared types that a column other than a geometry may have. */
export const DATA_TYPE =
  /^(BOOLEAN|(TINY|SMALL|MEDIUM)?INT|INTEGER|FLOAT|DOUBLE|REAL|(TEXT|BLOB)\s*(\(\s*\d+\s*\))?|DATE|DATETIME)$/i;

/** In the order of their WKB codes. Those from CIRCULARSTRING on belong to an extension. */
export const GEOMETRY_TYPES: readonly string[] = (
  'GEOMETRY POINT LINESTRING POLYGON MULTIPOINT MULTILINESTRING MULTIPOLYGON GEOMETRYCOLLECTION ' +
  'CIRCULARSTRING COMPOUNDCURVE CURVEPOLYGON MULTICURVE MULTISURFACE CURVE SURFACE'
).split(' ');
