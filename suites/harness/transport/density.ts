/** A parsed body takes memory by its number of nodes, not its size, so they are counted before it is parsed. */
import { DEFAULT_MAX_RESPONSE_BYTES } from '../target.js';

const BYTES_PER_NODE = 32;
const MOST_JSON_DEPTH = 256;
const [LESS, SLASH, EQUALS, QUOTE, BACKSLASH, COMMA, BRACKET, BRACE, END_BRACKET, END_BRACE] =
  Buffer.from('</="\\,[{]}');

const mostNodes = (maxBytes: number): number =>
  Math.floor(Math.max(maxBytes, DEFAULT_MAX_RESPONSE_BYTES) / BYTES_PER_NODE);

const tooMany = (most: number, what: string): string =>
  `has more than ${most} ${what} (raise the setting maxResponseBytes to allow more)`;

/** Why XML is too much to parse, if it is. */
export function xmlExcess(body: Buffer, maxBytes: number): string | undefined {
  const most = mostNodes(maxBytes);
  if (body.length <= most) return undefined;
  let nodes = 0;
  for (let at = 0; at < body.length; at++) {
    const byte = body[at];
    if (byte === EQUALS || (byte === LESS && body[at + 1] !== SLASH)) nodes++;
  }
  return nodes > most ? tooMany(most, 'elements and attributes') : undefined;
}

/** Why JSON is too much to parse, if it is. */
export function jsonExcess(body: Buffer, maxBytes: number): string | undefined {
  const most = mostNodes(maxBytes);
  let [nodes, depth, inString] = [0, 0, false];
  for (let at = 0; at < body.length && nodes <= most; at++) {
    const byte = body[at];
    if (byte === QUOTE) inString = !inString;
    else if (inString) at += Number(byte === BACKSLASH);
    else if (byte === COMMA) nodes++;
    else if (byte === END_BRACKET || byte === END_BRACE) depth--;
    else if (byte === BRACKET || byte === BRACE) {
      nodes++;
      if (++depth > MOST_JSON_DEPTH) return `is nested more than ${MOST_JSON_DEPTH} deep`;
    }
  }
  return nodes > most ? tooMany(most, 'values') : undefined;
}
