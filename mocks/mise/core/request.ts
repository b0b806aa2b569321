/** Reads a call's path and query string, in any of the spellings that the specifications use. */
import { RECORD_TYPES, type RecordType } from '../../../formats/mise/namespaces.js';
import { didYouMean } from '../../../formats/suggest.js';
import { clip } from '../../../formats/text.js';
import { parseInstant } from '../../../formats/time.js';
import type { Call, RecordKey } from './model.js';
import { Refusal } from './refusal.js';

/** Query values, under the names that the specifications' tables give them. */
export type Values = Partial<Record<string, string>>;

export const KEY_PARAMETERS = ['entityid', 'recordid'];
const QUOTED_LENGTH = 80;

export const quote = (text: string): string => `"${clip(text, QUOTED_LENGTH)}"`;

export function badValue(name: string, text: string, expected: string): Refusal {
  return new Refusal('bad-parameter', `${name} must be ${expected}, not ${quote(text)}.`);
}

export function required(values: Values, name: string): string {
  const value = values[name];
  if (value === undefined) throw new Refusal('missing-parameter', `The parameter ${name} is missing.`);
  return value;
}

export function noSuchRecord({ type, entityId, recordId }: RecordKey): Refusal {
  return new Refusal('no-such-record', `No ${type} record ${quote(recordId)} of ${quote(entityId)} is available.`);
}

function percentDecode(encoded: string): string {
  let text: string;
  try {
    text = decodeURIComponent(encoded);
  } catch {
    throw new Refusal('bad-parameter', `${quote(encoded)} is not percent-encoded UTF-8. Write a percent sign as %25.`);
  }
  if (text.includes('\0')) throw new Refusal('bad-parameter', `${quote(encoded)} holds a NUL character.`);
  return text;
}

export class Requests {
  readType({ typeName }: Call): RecordType {
    const name = typeName.toLowerCase();
    const type = name === 'track' ? 'pos' : RECORD_TYPES.find((each) => each === name);
    if (type) return type;
    throw new Refusal('unknown-type', `${quote(typeName)} is not a record type: use ${RECORD_TYPES.join(', ')}.`);
  }

  decodePath(encoded: string): string {
    return percentDecode(encoded);
  }

  decodeQuery(encoded: string): string {
    return percentDecode(encoded.replaceAll('+', ' '));
  }

  /** Which of the known parameters a name stands for. */
  parameterNamed(written: string, known: readonly string[]): string | undefined {
    const name = written.toLowerCase() === 'llon' ? 'llng' : written.toLowerCase();
    return known.find((each) => each.toLowerCase() === name);
  }

  readValues({ url }: Call, known: readonly string[]): Values {
    const values: Values = {};
    const unknown: string[] = [];
    for (const pair of url.search.slice(1).split('&')) {
      const [written = '', ...pieces] = pair.split('=').map((piece) => this.decodeQuery(piece));
      const value = pieces.join('=').trim();
      if (written === '' && (value === '' || value === '-')) continue; // The tables write a query as "?=" or "?=-".
      const name = this.parameterNamed(written.trim(), known);
      if (name === undefined) unknown.push(`Unknown parameter ${quote(written)}.${didYouMean(written, known)}`);
      else if (value === '') throw new Refusal('bad-parameter', `The parameter ${name} has no value.`);
      else if ((values[name] ?? value) !== value) throw new Refusal('bad-parameter', `${name} has two values.`);
      else values[name] = value;
    }
    if (unknown.length > 0) throw new Refusal('unknown-parameter', unknown.join('\n'));
    return values;
  }

  readKey(type: RecordType, values: Values): RecordKey {
    return {
      type,
      entityId: required(values, 'entityid'),
      recordId: required(values, 'recordid'),
    };
  }

  readTime(name: string, text: string): number {
    const instant = parseInstant(text);
    if (instant === undefined) throw badValue(name, text, 'an ISO 8601 time such as 2030-01-31T12:00:00Z');
    return instant;
  }
}
