/** A document's text, and what the rules need to know of how it was saved. */
import { isUtf8 } from 'node:buffer';
import { utf16Kind } from '../text.js';
import type { XmlSource } from '../xml/index.js';

export interface SavedText {
  text: string;
  /** As it was before decoding. */
  saved: XmlSource;
}

/** Undefined for UTF-8. */
export function otherEncoding({ text, saved }: SavedText): string | undefined {
  const declared = /^\uFEFF?<\?xml[^>]*encoding\s*=\s*["'](?!utf-?8["'])([\w.-]+)/i.exec(text)?.[1];
  if (typeof saved === 'string') return declared;
  if (utf16Kind(saved)) return 'UTF-16';
  return declared ?? (isUtf8(saved) ? undefined : 'a legacy encoding');
}
