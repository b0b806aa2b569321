/** Holds XML to a mock's limits before it is parsed. */
import { markupOf, xmlExcess as measure } from '../../formats/limits/xml.js';
import type { Limits } from './limits.js';

const STARTS_AS_XML = /^(?:\xEF\xBB\xBF)?[\s\0]*</;
const NAMES = { depth: 'xmlDepth', nodes: 'xmlNodes', attributes: 'xmlAttributes', other: 'xmlNodes' };

/** Which limit the source passes, as a phrase. */
export function xmlExcess(source: string | Uint8Array, limits: Limits): string | undefined {
  const text = markupOf(source);
  if (!STARTS_AS_XML.test(text)) return undefined;
  const excess = measure(text, { depth: limits.xmlDepth, nodes: limits.xmlNodes, attributes: limits.xmlAttributes });
  return excess && `${excess.phrase} (the limit ${NAMES[excess.limit]})`;
}
