/** Holds a target's reply to the limits that its settings give, before it is parsed. */
import { tooMany, type Excess } from '../../../formats/limits/bounds.js';
import { jsonExcess as measureJson } from '../../../formats/limits/json.js';
import { xmlExcess as measureXml } from '../../../formats/limits/xml.js';
import { DEFAULT_MAX_RESPONSE_BYTES } from '../target.js';

const BYTES_PER_NODE = 32;

const mostNodes = (maxBytes: number): number =>
  Math.floor(Math.max(maxBytes, DEFAULT_MAX_RESPONSE_BYTES) / BYTES_PER_NODE);

const explained = (excess: Excess | undefined): string | undefined =>
  excess?.limit === 'nodes' ? `${excess.phrase} (raise the setting maxResponseBytes to allow more)` : excess?.phrase;

/** Why XML is too much to parse, if it is. Depth is left to the parser, which stops at the same limit. */
export function xmlExcess(body: Buffer, maxBytes: number): string | undefined {
  const nodes = mostNodes(maxBytes);
  const excess = measureXml(body, { nodes, depth: Infinity });
  return explained(excess?.phrase.endsWith(' nodes') ? tooMany(nodes, 'elements and attributes') : excess);
}

/** Why JSON is too much to parse, if it is. */
export function jsonExcess(body: Buffer, maxBytes: number): string | undefined {
  return explained(measureJson(body.toString('latin1'), mostNodes(maxBytes)));
}
