import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import { XmlElement, type Namespaces, type XmlAttribute, type XmlNode } from './element.js';

// Its CommonJS build is one file, and loads in a quarter of the time that its modules take.
const { XMLBuilder } = createRequire(import.meta.url)('fast-xml-parser') as typeof import('fast-xml-parser');

type Scalar = string | number | boolean;
export type Content = XmlNode | number | undefined | false | readonly Content[];

function flatten(content: readonly Content[], into: XmlNode[] = []): XmlNode[] {
  for (const item of content) {
    if (item === undefined || item === false) continue;
    if (Array.isArray(item)) flatten(item, into);
    else into.push(typeof item === 'number' ? String(item) : (item as XmlNode));
  }
  return into;
}

/**
 * Builds an element for writing. `undefined` attributes and children are left out. Its namespaces are not resolved:
 * to query it by namespace, parse what `toXml` makes of it.
 */
export function element(
  name: string,
  attributes: Record<string, Scalar | undefined> = {},
  ...content: Content[]
): XmlElement {
  const scope: Record<string, string> = {};
  const plain: XmlAttribute[] = [];
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    if (key === 'xmlns' || key.startsWith('xmlns:')) scope[key.slice('xmlns:'.length)] = String(value);
    else plain.push({ name: key, namespace: '', value: String(value) });
  }
  return new XmlElement({ name, namespace: '', attributes: plain, children: flatten(content), scope, line: 0 });
}

/** An element that holds one value, or nothing when there is no value. */
export function leaf(name: string, value: Scalar | undefined): XmlElement | undefined {
  return value === undefined ? undefined : element(name, {}, String(value));
}

/** `xmlns` attributes for `element`. */
export function declare(namespaces: Namespaces): Record<string, string> {
  return Object.fromEntries(
    Object.entries(namespaces).map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : 'xmlns', uri]),
  );
}

/** No escape can carry these characters in XML 1.0. */
const FORBIDDEN = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

const builder = new XMLBuilder({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  suppressEmptyNode: true,
  suppressBooleanAttributes: false,
  maxNestedTags: 1000,
});

/** A parser would turn a carriage return into a line feed, and any white space in an attribute into a space. */
function protectWhiteSpace(xml: string): string {
  if (!/[\t\n\r]/.test(xml)) return xml;
  const reference = (character: string): string => `&#${character.charCodeAt(0)};`;
  return xml.replace(/\r/g, reference).replace(/<[^>]*>/g, (tag) => tag.replace(/[\t\n]/g, reference));
}

/** Writes an element, with every namespace declaration that it needs and no XML declaration. */
export function toXml(root: XmlElement): string {
  const token = randomUUID();
  const verbatims: string[] = [];

  const describe = (node: XmlNode, outer: Namespaces): object => {
    if (typeof node === 'string') return { '#text': node.replace(FORBIDDEN, '\uFFFD') };
    if (!(node instanceof XmlElement)) return { '#text': `${token}${verbatims.push(node.verbatim) - 1}${token}` };
    const attributes: Record<string, string> = {};
    let scope = outer;
    if (node.scope !== outer) {
      const parsed = node.line > 0;
      for (const [prefix, uri] of Object.entries(parsed ? { '': '', ...node.scope } : node.scope)) {
        if ((outer[prefix] ?? '') !== uri) attributes[prefix ? `@xmlns:${prefix}` : '@xmlns'] = uri;
      }
      scope = parsed ? node.scope : { ...outer, ...node.scope };
    }
    for (const { name, value } of node.attributes) attributes[`@${name}`] = value.replace(FORBIDDEN, '\uFFFD');
    return { [node.name]: node.children.map((child) => describe(child, scope)), ':@': attributes };
  };

  const xml = protectWhiteSpace(builder.build([describe(root, {})]));
  if (verbatims.length === 0) return xml;
  return xml
    .split(token)
    .map((piece, place) => (place % 2 === 0 ? piece : verbatims[Number(piece)]))
    .join('');
}

export function toXmlDocument(root: XmlElement): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${toXml(root)}\n`;
}
