/** A document as both the parser and the scanner need it. */
import { decodeText } from '../text.js';
import type { XmlSource } from '../xml/index.js';
import { utf8Text } from '../xml/parse.js';

export interface DecodedSource {
  source: XmlSource;
  text: string;
  /** Present when it is not UTF-8. */
  encoding?: string;
}

function otherEncoding(text: string): string | undefined {
  const label = /^\uFEFF?<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(text)?.[1];
  return label?.toLowerCase() === 'utf-8' ? undefined : label;
}

/** Never throws: whether the bytes suit their encoding is for the parser to say. */
export function decodeSource(source: XmlSource): DecodedSource {
  if (typeof source === 'string') return { source, text: source, encoding: otherEncoding(source) };
  const text = utf8Text(source);
  if (text !== undefined) return { source, text };
  const bytewise = Buffer.from(source).toString('latin1');
  const wide = /^(\xFF\xFE|\xFE\xFF)/.test(bytewise) || (source[0] === 0) !== (source[1] === 0);
  if (wide) return { source, text: decodeText(source, 'the document'), encoding: 'UTF-16' };
  const encoding = otherEncoding(bytewise);
  try {
    return { source, text: new TextDecoder(encoding).decode(source), encoding };
  } catch (error) {
    if (error instanceof RangeError) return { source, text: bytewise, encoding };
    throw error;
  }
}
