/** Signatures on service messages. The design does not say which bytes are signed, so a scheme does. */
import { sign, verify, type KeyObject } from 'node:crypto';
import { parseXml, XmlSyntaxError } from '../xml/index.js';

export type Scheme = { covers: 'message' | 'datasets'; hash?: string };

/** The offsets of an element's content. An empty-element tag has none, and `start` is then just after it. */
interface Span {
  name: string;
  start: number;
  end: number;
  selfClosing: boolean;
}

const VALUE = 'digitalSignatureValue';
const MARKUP = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(\/?)([^\s/>]+)(?:[^>"']|"[^"]*"|'[^']*')*>/g;

/** Where the root's own children of one name are. The parser gives no offsets, and ExchangeMetadata reuses names. */
function childSpans(xml: string, localName: string): Span[] {
  const spans: Span[] = [];
  let depth = 0;
  let start = 0;
  for (const { 0: tag, 1: closing, 2: name, index } of xml.matchAll(MARKUP)) {
    if (name === undefined) continue;
    const selfClosing = tag.endsWith('/>');
    if (closing) depth -= 1;
    if (depth === 1 && name.split(':').at(-1) === localName) {
      if (!closing) start = index + tag.length;
      if (closing || selfClosing) spans.push({ name, start, end: closing ? index : start, selfClosing });
    }
    if (!closing && !selfClosing) depth += 1;
  }
  return spans;
}

function signedBytes(bytes: Uint8Array, { covers }: Scheme): Buffer {
  // Latin-1 maps each byte to one character and back.
  const xml = Buffer.from(bytes).toString('latin1');
  if (covers === 'datasets') {
    const trimmed = ({ start, end }: Span): string =>
      xml.slice(start, end).replace(/^[ \t\r\n]+|(?<![ \t\r\n])[ \t\r\n]+$/g, '');
    return Buffer.from(childSpans(xml, 'composedOf').map(trimmed).join(''), 'latin1');
  }
  const [value] = childSpans(xml, VALUE);
  return Buffer.from(value ? xml.slice(0, value.start) + xml.slice(value.end) : xml, 'latin1');
}

/** Edwards keys bring their own hash. */
const hashFor = (key: KeyObject, hash = 'sha384'): string | null =>
  key.asymmetricKeyType?.startsWith('ed') ? null : hash;

/** Fills the message's digitalSignatureValue with a base64 DER signature. */
export function signMessage(xml: string, privateKey: KeyObject, scheme: Scheme): string {
  const [value] = childSpans(xml, VALUE);
  if (!value) throw new Error(`The message has no ${VALUE} to fill.`);
  const before = value.selfClosing ? `${xml.slice(0, value.start - 2)}>` : xml.slice(0, value.start);
  const after = (value.selfClosing ? `</${value.name}>` : '') + xml.slice(value.end);
  const signature = sign(
    hashFor(privateKey, scheme.hash),
    signedBytes(Buffer.from(before + after), scheme),
    privateKey,
  );
  return before + signature.toString('base64') + after;
}

/** Takes a value in hex or base64, as DER or as the two integers side by side. */
export function verifyBytes(bytes: Uint8Array, value: string, key: KeyObject, hash?: string): boolean {
  const compact = value.replace(/\s/g, '');
  const signatures = [Buffer.from(compact, 'base64')];
  if (/^([\da-f]{2})+$/i.test(compact)) signatures.push(Buffer.from(compact, 'hex'));
  const holds = (signature: Buffer, dsaEncoding: 'der' | 'ieee-p1363'): boolean => {
    try {
      return verify(hashFor(key, hash), bytes, { key, dsaEncoding }, signature);
    } catch (error) {
      // Node throws, rather than answers, when a raw signature has the wrong length.
      if (dsaEncoding === 'der') throw error;
      return false;
    }
  };
  return signatures.some((signature) => holds(signature, 'der') || holds(signature, 'ieee-p1363'));
}

export function verifyMessage(bytes: Uint8Array, publicKey: KeyObject, scheme: Scheme): boolean {
  try {
    const value = parseXml(bytes).textOf(`*:${VALUE}`);
    return !!value && verifyBytes(signedBytes(bytes, scheme), value, publicKey, scheme.hash);
  } catch (error) {
    if (error instanceof XmlSyntaxError) return false;
    throw error;
  }
}
