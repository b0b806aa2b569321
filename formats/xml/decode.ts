/** Turns a file as someone saved it into text, and says where its bytes and its declaration disagree. */
import { isAscii, isUtf8 } from 'node:buffer';
import { error, warning, type Finding } from '../judging/finding.js';
import { utf16Kind } from '../text.js';
import type { XmlSource } from './parse.js';

export interface DecodedXml {
  /** With no byte-order mark, and a line feed at each line's end. */
  text: string;
  findings: Finding[];
}

const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']*)["']/;
const SAY_UTF_8 = 'Write encoding="UTF-8" in the declaration.';
const SAVE_AS_UTF_8 = 'Save the file as UTF-8, or declare its real encoding, such as encoding="windows-1252".';
/** Bytes 0x80 to 0x9F. Some releases of Node.js decode windows-1252 as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

const western = (bytes: Buffer): string =>
  bytes.toString('latin1').replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));

function firstLineNot(fits: (line: Buffer) => boolean, bytes: Buffer): number {
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  return lines.findIndex((line) => !fits(Buffer.from(line, 'latin1'))) + 1;
}

function strictly(label: string, bytes: Buffer): DecodedXml {
  try {
    const decoder = new TextDecoder(label, { fatal: true });
    return { text: decoder.encoding === 'windows-1252' ? western(bytes) : decoder.decode(bytes), findings: [] };
  } catch (cause) {
    const unknown = cause instanceof RangeError;
    const message = unknown ? `The declared encoding "${label}" is unknown.` : `The file is not valid ${label}.`;
    const text = unknown ? western(bytes) : new TextDecoder(label).decode(bytes);
    return { text, findings: [error('encoding', 1, message, SAVE_AS_UTF_8)] };
  }
}

function eightBit(bytes: Buffer): DecodedXml {
  const head = bytes.toString('utf8', 0, 400).replace(/^\uFEFF/, '');
  const declared = DECLARED.exec(head)?.[1];
  const utf8 = isUtf8(bytes);
  const read = (...findings: Finding[]): DecodedXml => ({ text: utf8 ? bytes.toString() : western(bytes), findings });
  if (declared === undefined || /^utf-?8$/i.test(declared)) {
    if (utf8) return read();
    const claim = declared ? 'The declaration says UTF-8' : 'No encoding is declared, which means UTF-8';
    const message = `${claim}, but this line has bytes of another encoding, probably windows-1252 or Latin-1.`;
    return read(error('encoding', firstLineNot(isUtf8, bytes), message, SAVE_AS_UTF_8));
  }
  const says = `The declaration says ${declared}, but`;
  if (/^(utf-?(16|32)|ucs)/i.test(declared)) {
    return read(
      error('encoding', 1, `${says} the file is saved in an 8-bit encoding.`, utf8 ? SAY_UTF_8 : SAVE_AS_UTF_8),
    );
  }
  if (isAscii(bytes)) return strictly(declared, bytes);
  if (/ascii$/i.test(declared)) {
    return read(error('encoding', firstLineNot(isAscii, bytes), `${says} this line is not ASCII.`, SAVE_AS_UTF_8));
  }
  // Legacy text is valid UTF-8 only by a rare accident.
  if (utf8)
    return read(warning('encoding', 1, `${says} the bytes are UTF-8, so a reader will garble them.`, SAY_UTF_8));
  return strictly(declared, bytes);
}

function decodeBytes(bytes: Buffer): DecodedXml {
  const utf16 = utf16Kind(bytes);
  return utf16 ? strictly(utf16, bytes) : eightBit(bytes);
}

export function decodeXml(source: XmlSource): DecodedXml {
  const { text, findings } =
    typeof source === 'string'
      ? { text: source, findings: [] }
      : decodeBytes(Buffer.from(source.buffer, source.byteOffset, source.length));
  return { text: text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'), findings };
}
