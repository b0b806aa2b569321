/** What the two OGC services share: key-value parameters, refusals and XML replies. */
import type { Envelope } from '../../../../formats/geopackage/model.js';
import { clip } from '../../../../formats/text.js';
import type { XmlElement } from '../../../../formats/xml/element.js';
import { toXmlDocument } from '../../../../formats/xml/write.js';

/** By name in upper case. */
export type Kvp = ReadonlyMap<string, string>;

export interface OwsCall {
  kvp: Kvp;
  /** The service's URL, with no query. */
  endpoint: string;
}

export class OwsRefusal extends Error {
  override name = 'OwsRefusal';
  readonly code: string;
  /** The parameter or operation at fault. */
  readonly locator: string | undefined;

  constructor(code: string, locator: string | undefined, message: string) {
    super(clip(message, 500));
    this.code = code;
    this.locator = locator && clip(locator, 200);
  }
}

export function refuse(code: string, locator: string | undefined, message: string): never {
  throw new OwsRefusal(code, locator, message);
}

export function invalid(name: string, message: string): never {
  return refuse('InvalidParameterValue', name, message);
}

/** An empty value counts as none. */
export const optional = (kvp: Kvp, name: string): string | undefined => kvp.get(name.toUpperCase()) || undefined;

export function required(kvp: Kvp, name: string): string {
  return (
    optional(kvp, name) ?? refuse('MissingParameterValue', name, `The parameter ${name.toUpperCase()} is missing.`)
  );
}

export function wholeNumber(name: string, text: string): number {
  if (/^\d+$/.test(text)) return Math.min(Number(text), Number.MAX_SAFE_INTEGER);
  return invalid(name, `${name.toUpperCase()} must be a whole number that is not negative, but is "${text}".`);
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** Two corners, in the order in which they were written. */
export function corners(texts: readonly string[]): Envelope {
  const numbers = texts.map((text) => (DECIMAL.test(text.trim()) ? Number(text) : NaN));
  if (numbers.length === 4 && numbers.every(Number.isFinite)) return numbers as Envelope;
  return invalid('bbox', `A box is four numbers, but this is "${texts.join(',')}".`);
}

export function xmlReply(root: XmlElement, type = 'text/xml; charset=UTF-8', status = 200): Response {
  return new Response(toXmlDocument(root), { status, headers: { 'Content-Type': type } });
}
