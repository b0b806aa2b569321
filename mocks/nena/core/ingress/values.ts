// Turns a value from any file format into the type of its NENA field.
import type { Column, Value } from '../../../../formats/geopackage/model.js';
import { clip } from '../../../../formats/text.js';
import { parseInstant } from '../../../../formats/time.js';
import { FieldError } from './source.js';

const MEDIUMINT_LIMIT = 2 ** 31;

function shown(value: unknown): string {
  return Buffer.isBuffer(value)
    ? 'binary data'
    : clip(typeof value === 'bigint' ? `${value}` : JSON.stringify(value), 40);
}

/** A decimal comma is read, unless it could separate thousands, which in degrees it cannot. */
export function numberOf(value: unknown, field: string, inDegrees: boolean): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  const text = typeof value === 'string' ? value.trim().replace('\u2212', '-') : '';
  if (!inDegrees && /^[+-]?[1-9]\d{0,2},\d{3}$/.test(text))
    throw new FieldError(field, `${shown(value)} is ambiguous. Write it with a decimal point and no separator.`);
  const number = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text.replace(',', '.')) : NaN;
  if (!Number.isFinite(number)) throw new FieldError(field, `${shown(value)} is not a number.`);
  return number;
}

function integerOf(value: unknown, field: string): number {
  if (typeof value === 'string' && /^\s*-?[1-9]\d{0,2}\.\d{3}\s*$/.test(value))
    throw new FieldError(field, `${shown(value)} is ambiguous. Write it with digits only.`);
  const number = numberOf(value, field, false);
  if (!Number.isInteger(number) || Math.abs(number) >= MEDIUMINT_LIMIT)
    throw new FieldError(field, `${shown(value)} is not a whole number that fits 32 bits.`);
  return number;
}

/** A GeoPackage keeps date-times in UTC. GDAL writes them to CSV as `2025/06/02 14:30:00+00`. */
function dateTimeOf(value: unknown, field: string): string {
  const text = typeof value === 'string' ? value.trim().replace(/^(\d{4})\/(\d\d)\//, '$1-$2-') : '';
  const instant = parseInstant(
    text
      .replace(/ ?UTC$/, 'Z')
      .replace(' ', 'T')
      .replace(' ', ''),
  );
  if (instant === undefined)
    throw new FieldError(field, `${shown(value)} is not a date and time such as 2025-06-02T14:30:00Z, year first.`);
  return new Date(instant).toISOString();
}

function textOf(value: unknown, { name, type }: Column): string {
  if (typeof value !== 'string' && typeof value !== 'number')
    throw new FieldError(name, `${shown(value)} is not text.`);
  const text = String(value);
  if (!text.isWellFormed() || text.includes('\0'))
    throw new FieldError(name, `${shown(value)} holds a NUL or half of a Unicode character.`);
  const width = Number(/\((\d+)\)/.exec(type)?.[1] ?? Infinity);
  if (text.length > width && [...text].length > width)
    throw new FieldError(name, `${shown(value)} is longer than the ${width} characters allowed.`);
  if (/^Post_?Code(_[LR])?$/.test(name) && /^\d{3,4}$/.test(text))
    throw new FieldError(name, `${shown(value)} has lost a leading zero. Save the column as text.`);
  return text;
}

export function fieldValue(value: unknown, column: Column): Value {
  if (value === null || value === undefined) return null;
  const { name, type } = column;
  if (type.startsWith('TEXT')) return textOf(value, column);
  if (typeof value === 'string' && value.trim() === '') return null;
  if (type === 'DATETIME') return dateTimeOf(value, name);
  return type.includes('INT') ? integerOf(value, name) : numberOf(value, name, /^L(ong|at)itude$/.test(name));
}
