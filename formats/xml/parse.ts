import { isUtf8 } from 'node:buffer';
import * as libxml from 'libxml2-wasm';
import { XmlElement, type Namespaces, type XmlNode } from './element.js';
import { scanXml } from './scan.js';

export interface XmlProblem {
  line: number;
  message: string;
}

export type XmlSource = string | Uint8Array;

/** The document is not well-formed, or has a DOCTYPE. */
export class XmlSyntaxError extends Error {
  override name = 'XmlSyntaxError';
  readonly line: number;
  readonly reason: string;

  constructor({ line, message }: XmlProblem) {
    super(`line ${line}: ${message}`);
    this.line = line;
    this.reason = message;
  }
}

const { XML_PARSE_NONET, XML_PARSE_NO_XXE, XML_PARSE_NOCDATA, XML_PARSE_BIG_LINES, XML_PARSE_IGNORE_ENC } =
  libxml.ParseOption;
const SAFE = XML_PARSE_NONET | XML_PARSE_NO_XXE | XML_PARSE_NOCDATA | XML_PARSE_BIG_LINES;
const ERROR_LEVEL = 2;

export function problemsOf(error: libxml.XmlLibError): XmlProblem[] {
  const problems = error.details
    .filter((detail) => detail.level >= ERROR_LEVEL)
    .map(({ line, message }) => ({
      line,
      message: message.trim().replace(/^Excessive depth in document: (\d+).*/, 'elements are nested more than $1 deep'),
    }));
  return problems.length > 0 ? problems : [{ line: 1, message: error.message.trim() }];
}

function doctypeError(source: XmlSource): XmlSyntaxError | undefined {
  const text = typeof source === 'string' ? source : Buffer.from(source).toString('latin1').replaceAll('\0', '');
  const markup = text.matchAll(/<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<!DOCTYPE/g);
  const offset = [...markup].find(([found]) => found === '<!DOCTYPE')?.index;
  if (offset === undefined) return undefined;
  return new XmlSyntaxError({ line: text.slice(0, offset).split('\n').length, message: 'a DOCTYPE is not allowed' });
}

function open(source: XmlSource): libxml.XmlDocument {
  if (source.length === 0) throw new XmlSyntaxError({ line: 1, message: 'the document is empty' });
  try {
    // A string is already decoded, whatever its declaration says.
    return typeof source === 'string'
      ? libxml.XmlDocument.fromBuffer(Buffer.from(source), { option: SAFE | XML_PARSE_IGNORE_ENC })
      : libxml.XmlDocument.fromBuffer(source, { option: SAFE });
  } catch (error) {
    if (!(error instanceof libxml.XmlLibError)) throw error;
    throw doctypeError(source) ?? new XmlSyntaxError(problemsOf(error)[0] as XmlProblem);
  }
}

/** Lends the native document to `use`. No entity is expanded and nothing is fetched. */
export function withDocument<T>(source: XmlSource, use: (document: libxml.XmlDocument) => T): T {
  const document = open(source);
  try {
    if (document.dtd)
      throw doctypeError(source) ?? new XmlSyntaxError({ line: 1, message: 'a DOCTYPE is not allowed' });
    return use(document);
  } finally {
    document.dispose();
  }
}

const qualified = ({ prefix, name }: libxml.XmlNamedNode): string => (prefix ? `${prefix}:${name}` : name);

/** An element's child nodes. A processing instruction has no `next`, so XPath takes over where one appears. */
export function nativeChildren(parent: libxml.XmlElement): libxml.XmlNode[] {
  const children: libxml.XmlNode[] = [];
  for (let child = parent.firstChild; child; child = child.next) {
    if (!(child instanceof libxml.XmlTreeNode)) return parent.find('node()');
    children.push(child);
  }
  return children;
}

/** Copies a native element into plain memory, without comments and processing instructions. */
export function copyElement(native: libxml.XmlElement, inherited: Namespaces = {}): XmlElement {
  const declared = native.nsDeclarations;
  const scope = Object.keys(declared).length > 0 ? { ...inherited, ...declared } : inherited;
  const children: XmlNode[] = [];
  for (const child of nativeChildren(native)) {
    if (child instanceof libxml.XmlElement) children.push(copyElement(child, scope));
    else if (child instanceof libxml.XmlText) children.push(child.content);
  }
  const attributes = native.attrs.map((each) => ({
    name: qualified(each),
    namespace: each.namespaceUri,
    value: each.value,
  }));
  const prefix = native.prefix;
  const name = prefix ? `${prefix}:${native.name}` : native.name;
  const namespace = scope[prefix] ?? native.namespaceUri;
  return new XmlElement({ name, namespace, attributes, children, scope, line: native.line });
}

/** The text, when decoding it takes no knowledge of other encodings. */
function utf8Text(source: XmlSource): string | undefined {
  if (typeof source === 'string') return source;
  if (source[0] === 0 || source[1] === 0 || !isUtf8(source)) return undefined;
  const text = Buffer.from(source.buffer, source.byteOffset, source.length).toString();
  return /^\uFEFF?<\?xml[^>]*encoding\s*=\s*["'](?!utf-8["'])/i.test(text) ? undefined : text;
}

/** The root of the document that was parsed from `source`, in plain memory. */
export function rootOf(source: XmlSource, document: libxml.XmlDocument): XmlElement {
  const text = utf8Text(source);
  return text === undefined ? copyElement(document.root) : scanXml(text);
}

/** Parses a document. Bytes are decoded as its byte-order mark or declaration says. */
export function parseXml(source: XmlSource): XmlElement {
  return withDocument(source, (document) => rootOf(source, document));
}
