/** Measures XML before it is parsed, because a few megabytes of tags make a tree of gigabytes. */
import { utf16Kind } from '../../formats/text.js';
import type { Limits } from './limits.js';

const [QUOTE, APOSTROPHE, TAG_END] = [0x22, 0x27, 0x3e];
const STARTS_AS_XML = /^(?:\xEF\xBB\xBF)?\s*</;

/** Only the markup matters, and outside UTF-16 that is one byte for each character. */
function markupOf(bytes: Uint8Array): string {
  const wide = utf16Kind(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

/** Which limit the source passes, as a phrase. Whether it is well-formed is left to the parser. */
export function xmlExcess(source: string | Uint8Array, limits: Limits): string | undefined {
  const text = typeof source === 'string' ? source : markupOf(source);
  if (!STARTS_AS_XML.test(text)) return undefined;
  const endOf = (closing: string, from: number): number => {
    const found = text.indexOf(closing, from);
    return found < 0 ? text.length : found;
  };
  let [depth, nodes] = [0, 0];
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) {
    const mark = text[at + 1];
    if (mark === '/') {
      depth--;
      continue;
    }
    let attributes = 0;
    if (mark === '?') at = endOf('?>', at + 2);
    else if (text.startsWith('<!--', at)) at = endOf('-->', at + 4);
    else if (mark === '!') at = endOf(text[at + 2] === '[' ? ']]>' : '>', at + 2);
    else {
      for (let code; at < text.length && (code = text.charCodeAt(at)) !== TAG_END; at++) {
        if (code !== QUOTE && code !== APOSTROPHE) continue;
        attributes++;
        at = endOf(text.charAt(at), at + 1);
      }
      if (depth >= limits.xmlDepth) return `is nested more than ${limits.xmlDepth} deep (the limit xmlDepth)`;
      if (text[at - 1] !== '/') depth++;
    }
    nodes += 1 + attributes;
    if (attributes > limits.xmlAttributes)
      return `has an element with more than ${limits.xmlAttributes} attributes (the limit xmlAttributes)`;
    if (nodes > limits.xmlNodes) return `has more than ${limits.xmlNodes} nodes (the limit xmlNodes)`;
  }
  return undefined;
}
