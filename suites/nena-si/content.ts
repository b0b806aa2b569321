/** A feature's content in a form that is the same wherever it is the same feature. */
import { createHash } from 'node:crypto';
import { decodeGeometry } from '../../formats/geopackage/geometry.js';
import type { Column, Value } from '../../formats/geopackage/model.js';
import { GeoPackageError } from '../../formats/geopackage/reader.js';
import { parseInstant } from '../../formats/time.js';
import type { Row } from '../common/nena/si/row.js';

/** By field name, with no member for a null. */
export type Content = Record<string, string | number>;

export const GEOMETRY = '(geometry)';
const LONGEST_SHOWN = 100;
const HEADER_BYTES = 8;
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];

const digest = (data: string | Buffer): string => `#${createHash('sha256').update(data).digest('hex').slice(0, 20)}`;

function geometryText(blob: Buffer): string | undefined {
  try {
    const shape = decodeGeometry(blob);
    if (!shape) return undefined;
    if (shape.type === 'GeometryCollection') return `${shape.type} ${digest(JSON.stringify(shape))}`;
    const isSingle = shape.type.startsWith('Multi') && shape.coordinates.length === 1;
    const coordinates = JSON.stringify(isSingle ? shape.coordinates[0] : shape.coordinates);
    const type = isSingle ? shape.type.replace('Multi', '') : shape.type;
    return `${type} ${coordinates.length > LONGEST_SHOWN ? digest(coordinates) : coordinates}`;
  } catch (error) {
    if (!(error instanceof GeoPackageError)) throw error;
    // Such as a curve. Its bytes can still be compared.
    return digest(blob.subarray(HEADER_BYTES + (ENVELOPE_BYTES[((blob[3] ?? 0) >> 1) & 7] ?? 0)));
  }
}

function plainValue({ type }: Column, value: NonNullable<Value>): string | number {
  if (typeof value === 'number') return value;
  if (typeof value !== 'string') return digest(value);
  const instant = /^datetime$/i.test(type) ? parseInstant(value) : undefined;
  return instant === undefined ? value : new Date(instant).toISOString();
}

export function contentOf({ table, feature }: Pick<Row, 'table' | 'feature'>): Content {
  const content: Content = {};
  for (const column of table.columns) {
    const value = feature.properties[column.name] ?? null;
    if (value !== null) content[column.name] = plainValue(column, value);
  }
  const geometry = feature.geometry && geometryText(feature.geometry);
  if (geometry) content[GEOMETRY] = geometry;
  return content;
}

/** The fields that differ, whatever their order and the case of their names. */
export function differingFields(
  expected: Content,
  actual: Content,
): { field: string; expected: unknown; actual: unknown }[] {
  const fields = new Map<string, { field: string; expected: unknown; actual: unknown }>();
  for (const [side, content] of [
    ['expected', expected],
    ['actual', actual],
  ] as const) {
    for (const [field, value] of Object.entries(content)) {
      const key = field.toLowerCase();
      fields.set(key, { field, expected: null, actual: null, ...fields.get(key), [side]: value });
    }
  }
  return [...fields.values()].filter((each) => each.expected !== each.actual);
}

/** Short, and the same for the same change. */
export function fingerprintOf(row: Row): string {
  return digest(
    JSON.stringify([row.layer, row.nguid, row.operation, row.operation === 'delete' ? null : contentOf(row)]),
  );
}
