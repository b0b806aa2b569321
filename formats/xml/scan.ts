/**
 * Builds elements from source text, many times faster than copying them out of WebAssembly memory. It checks nothing:
 * give it only text that the parser has accepted.
 */
import { XmlElement, type Namespaces, type XmlAttribute, type XmlNode } from './element.js';

/** Offsets in the text, from an element's first `<` to just after its last `>`. */
export type Extents = Map<XmlElement, { start: number; end: number }>;

const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const NAME = /[^ \t\r\n/>]+/y;
const ATTRIBUTE = /[ \t\r\n]+([^ \t\r\n=/>]+)[ \t\r\n]*=[ \t\r\n]*(?:"([^"]*)"|'([^']*)')/y;
const NO_ATTRIBUTES: readonly XmlAttribute[] = [];

function unescaped(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(x[\da-fA-F]+|\d+)|(\w+));/g, (reference, code: string | undefined, name: string) => {
    if (code === undefined) return ENTITIES[name] ?? reference;
    const point = Number(`0${code}`);
    return point <= 0x10ffff ? String.fromCodePoint(point) : reference;
  });
}

const withLineFeeds = (text: string): string => (text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);

function namespaceOf(name: string, scope: Namespaces, unprefixed: string): string {
  const colon = name.indexOf(':');
  if (colon < 0) return unprefixed;
  const prefix = name.slice(0, colon);
  return prefix === 'xml' ? XML_NAMESPACE : (scope[prefix] ?? '');
}

class Scanner {
  private readonly text: string;
  private readonly extents: Extents | undefined;
  private at = 0;
  private line = 1;
  private nextBreak: number;

  constructor(text: string, extents?: Extents) {
    this.text = text;
    this.extents = extents;
    this.nextBreak = text.indexOf('\n');
  }

  /** Moves to the root's start tag. False when there is none. */
  findRoot(): boolean {
    for (;;) {
      this.at = this.text.indexOf('<', this.at);
      if (this.at < 0) return false;
      if (this.text.startsWith('<!--', this.at)) this.skip(4, '-->');
      else if (this.text[this.at + 1] === '?') this.skip(2, '?>');
      else if (this.text[this.at + 1] === '!') this.skip(2, '>');
      else return true;
    }
  }

  element(inherited: Namespaces, withContent = true): XmlElement {
    const { text, at: start } = this;
    NAME.lastIndex = start + 1;
    this.at = NAME.test(text) ? NAME.lastIndex : start + 1;
    const name = text.slice(start + 1, this.at);
    const { scope, attributes } =
      text[this.at] === '>' ? { scope: inherited, attributes: NO_ATTRIBUTES } : this.attributes(inherited);
    this.skip(0, '>');
    // As in libxml2, an element is on the line where its start tag ends.
    while (this.nextBreak >= 0 && this.nextBreak < this.at) {
      this.line += 1;
      this.nextBreak = text.indexOf('\n', this.nextBreak + 1);
    }
    const { line } = this;
    const children = withContent && text[this.at - 2] !== '/' ? this.content(scope) : [];
    const namespace = namespaceOf(name, scope, scope[''] ?? '');
    const element = new XmlElement({ name, namespace, attributes, children, scope, line });
    this.extents?.set(element, { start, end: this.at });
    return element;
  }

  private attributes(inherited: Namespaces): { scope: Namespaces; attributes: XmlAttribute[] } {
    const declared: [string, string][] = [];
    const plain: [string, string][] = [];
    ATTRIBUTE.lastIndex = this.at;
    for (let match = ATTRIBUTE.exec(this.text); match; match = ATTRIBUTE.exec(this.text)) {
      this.at = ATTRIBUTE.lastIndex;
      const name = match[1] ?? '';
      const value = unescaped((match[2] ?? match[3] ?? '').replace(/\r\n|[\t\n\r]/g, ' '));
      if (name !== 'xmlns' && !name.startsWith('xmlns:')) plain.push([name, value]);
      else if (name !== 'xmlns:xml') declared.push([name.slice('xmlns:'.length), value]);
    }
    const scope = declared.length > 0 ? { ...inherited, ...Object.fromEntries(declared) } : inherited;
    return {
      scope,
      attributes: plain.map(([name, value]) => ({ name, namespace: namespaceOf(name, scope, ''), value })),
    };
  }

  private content(scope: Namespaces): XmlNode[] {
    const { text } = this;
    const children: XmlNode[] = [];
    let pending = '';
    for (let open = text.indexOf('<', this.at); open >= 0; open = text.indexOf('<', this.at)) {
      if (open > this.at) pending += unescaped(withLineFeeds(text.slice(this.at, open)));
      this.at = open;
      const mark = text[open + 1];
      if (mark === '!' && text[open + 2] === '[') {
        this.skip(9, ']]>');
        pending += withLineFeeds(text.slice(open + 9, this.at - 3));
        continue;
      }
      if (pending !== '') children.push(pending);
      pending = '';
      if (mark === '/') break;
      if (mark === '!') this.skip(4, '-->');
      else if (mark === '?') this.skip(2, '?>');
      else children.push(this.element(scope));
    }
    this.skip(0, '>');
    return children;
  }

  private skip(opening: number, closing: string): void {
    const end = this.text.indexOf(closing, this.at + opening);
    this.at = end < 0 ? this.text.length : end + closing.length;
  }
}

/** The root element, without comments and processing instructions. `extents` is filled when it is given. */
export function scanXml(wellFormed: string, extents?: Extents): XmlElement {
  const scanner = new Scanner(wellFormed, extents);
  scanner.findRoot();
  return scanner.element({});
}

/** The root's start tag as an empty element. This alone is safe on text that has not been checked. */
export function scanRootTag(text: string): XmlElement | undefined {
  const scanner = new Scanner(text);
  return scanner.findRoot() ? scanner.element({}, false) : undefined;
}
