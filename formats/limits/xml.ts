import { InputError } from '../errors.js';
import { readUserFile } from '../files.js';
import { utf16Kind } from '../text.js';
import { MOST_DEPTH, MOST_FILE_NODES, tooDeep, tooMany, type Excess } from './bounds.js';

export interface XmlBounds {
  depth?: number;
  nodes?: number;
  /** On one element. */
  attributes?: number;
}

const [QUOTE, APOSTROPHE, TAG_END] = [0x22, 0x27, 0x3e];
const MOST_ATTRIBUTES = 1000;
const BYTES_PER_NODE = 16;
/** An element that declares a namespace gets its own copy of every binding in scope. */
const BINDINGS_PER_NODE = 5;

/** Only the markup matters, and outside UTF-16 that is one byte for each character. */
export function markupOf(source: string | Uint8Array): string {
  if (typeof source === 'string') return source;
  const wide = utf16Kind(source);
  if (wide) return new TextDecoder(wide).decode(source);
  return Buffer.from(source.buffer, source.byteOffset, source.length).toString('latin1');
}

/** Which limit XML passes. Whether it is well-formed is left to the parser. */
export function xmlExcess(source: string | Uint8Array, bounds: XmlBounds = {}): Excess | undefined {
  const { depth = MOST_DEPTH, nodes: mostNodes = MOST_FILE_NODES, attributes: most = MOST_ATTRIBUTES } = bounds;
  const text = markupOf(source);
  const endOf = (closing: string, from: number): number => {
    const found = text.indexOf(closing, from);
    return found < 0 ? text.length : found;
  };
  /** For each open element, how many namespace declarations are in scope outside it. */
  const open: number[] = [];
  let [nodes, inScope, bindings, declaration] = [0, 0, 0, -1];
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) {
    const mark = text[at + 1];
    if (mark === '/') {
      inScope = open.pop() ?? 0;
      continue;
    }
    let attributes = 0;
    if (mark === '?') at = endOf('?>', at + 2);
    else if (mark === '!' && text.startsWith('<!--', at)) at = endOf('-->', at + 4);
    else if (mark === '!') at = endOf(text[at + 2] === '[' ? ']]>' : '>', at + 2);
    else {
      let declared = 0;
      let name = at;
      for (let code; at < text.length && (code = text.charCodeAt(at)) !== TAG_END; at++) {
        if (code !== QUOTE && code !== APOSTROPHE) continue;
        if (++attributes > most)
          return { limit: 'attributes', phrase: `has an element with more than ${most} attributes` };
        if (declaration < name) declaration = endOf('xmlns', name);
        if (declaration < at) declared++;
        name = at = endOf(text.charAt(at), at + 1);
      }
      if (open.length >= depth) return tooDeep(depth);
      if (declared > 0) bindings += inScope + declared;
      if (text[at - 1] !== '/') {
        open.push(inScope);
        inScope += declared;
      }
    }
    nodes += 1 + attributes;
    if (nodes > mostNodes) return tooMany(mostNodes, 'nodes');
    if (bindings > mostNodes * BINDINGS_PER_NODE) return tooMany(mostNodes * BINDINGS_PER_NODE, 'namespace bindings');
  }
  return undefined;
}

/** An XML file that the user named. A large one may have more nodes, if it has as many bytes for each as real data has. */
export function readXmlFile(path: string, what?: string): Buffer {
  const bytes = readUserFile(path, what);
  const nodes = Math.max(MOST_FILE_NODES, Math.floor(bytes.length / BYTES_PER_NODE));
  const excess = xmlExcess(bytes, { nodes, depth: Infinity });
  if (excess) throw new InputError(`${path} ${excess.phrase}, which is the limit for XML of its size.`);
  return bytes;
}
