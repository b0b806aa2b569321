/** Holds features against their application schema, as far as that can be done without fetching GML's own. */
import type { XmlElement } from '../../formats/xml/index.js';
import { untested, type Context, type Reply } from '../harness/index.js';
import { documentOf, NS } from './documents.js';
import { unprefixed } from './layers.js';
import { follow, httpLink } from './links.js';

const STANDARD = /opengis\.net|w3\.org/;
const MOST_PARTS = 100;

const LEXICAL: [types: RegExp, form: RegExp][] = [
  [/^(int|integer|long|short)$/, /^[+-]?\d+$/],
  [/^(double|float|decimal)$/, /^([+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|-?INF|NaN)$/],
  [/^dateTime$/, /^-?\d{4,}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$/],
];

const named = (schema: XmlElement, kind: string, name: string): XmlElement | undefined =>
  schema.all(`xsd:${kind}`, NS).find((each) => each.attribute('name') === unprefixed(name));

const declarationOf = (schema: XmlElement, name: string): XmlElement | undefined => named(schema, 'element', name);

/** Where the other documents of a schema are, apart from those of OGC and W3C. */
function partsOf(schema: XmlElement): string[] {
  const imports = schema.all('xsd:import', NS).filter((each) => !STANDARD.test(each.attribute('namespace') ?? ''));
  return [...schema.all('xsd:include', NS), ...imports].flatMap((each) => each.attribute('schemaLocation') ?? []);
}

/** By type name, the document that declares it. Included and imported documents are fetched only while one is missing. */
export async function findDeclarations(
  context: Context,
  reply: Reply,
  names: readonly string[],
): Promise<Map<string, XmlElement>> {
  const found = new Map<string, XmlElement>();
  const bases = new Map<string, string>();
  const take = (from: Reply): void => {
    const schema = documentOf(from, 'xsd:schema');
    for (const name of names) if (!found.has(name) && declarationOf(schema, name)) found.set(name, schema);
    for (const part of partsOf(schema)) bases.set(httpLink(part, from.url.href) ?? part, from.url.href);
  };
  take(reply);
  let fetched = 0;
  for (const [link, base] of bases) {
    if (names.every((name) => found.has(name))) break;
    if (++fetched > MOST_PARTS) untested(`the schema is in more than ${MOST_PARTS} documents`);
    await follow(context, link, base, async (url) => take(await context.http.get(new URL(url))));
  }
  return found;
}

/** The properties of a feature type, when they are a plain sequence on top of GML's feature. */
export function propertiesOf(schema: XmlElement, name: string): XmlElement[] | undefined {
  const declaration = declarationOf(schema, name);
  const type =
    declaration?.first('xsd:complexType', NS) ?? named(schema, 'complexType', declaration?.attribute('type') ?? '');
  const extension = type?.first('xsd:complexContent/xsd:extension', NS);
  if (!extension?.attribute('base')?.endsWith('AbstractFeatureType')) return undefined;
  const particles = extension.all('xsd:sequence/*', NS).filter((each) => !each.is('xsd:annotation', NS));
  const plain = particles.every((each) => each.is('xsd:element', NS) && each.attribute('name'));
  return plain && particles.length > 0 ? particles : undefined;
}

const formOf = (declaration: XmlElement): RegExp | undefined =>
  LEXICAL.find(([types]) => types.test(unprefixed(declaration.attribute('type') ?? '')))?.[1];

function misfitOf(property: XmlElement, declaration: XmlElement): string | undefined {
  const { localName, text } = property;
  if (/^(true|1)$/.test(property.attribute('*:nil') ?? ''))
    return /^(true|1)$/.test(declaration.attribute('nillable') ?? '')
      ? undefined
      : `${localName} is nil, but not nillable`;
  const form = formOf(declaration);
  if (!form || form.test(text) || text === '') return undefined;
  return `${localName} is declared as ${declaration.attribute('type')}, but holds "${text}"`;
}

/** Numbers and dates that are written as an empty element. Schemas forbid that, but clients read it as no value. */
export function emptyValues(member: XmlElement, declared: XmlElement[]): string[] {
  const typed = declared.filter(formOf).map((each) => each.attribute('name'));
  const empty = member.elements.filter((each) => each.text === '' && !each.attribute('*:nil'));
  return empty.map(({ localName }) => localName).filter((name) => typed.includes(name));
}

export function misfits(member: XmlElement, declared: XmlElement[]): string[] {
  const names = declared.map((each) => each.attribute('name'));
  const own = member.elements.filter(({ namespace }) => !namespace.startsWith('http://www.opengis.net/gml'));
  const missing = declared
    .filter(
      (each) =>
        each.attribute('minOccurs') !== '0' && !own.some(({ localName }) => localName === each.attribute('name')),
    )
    .map((each) => `${each.attribute('name')} is required, but absent`);
  const wrong = own.map((property, index) => {
    const place = names.indexOf(property.localName);
    const declaration = declared[place];
    if (!declaration) return `${property.localName} is not declared`;
    if (place < names.indexOf(own[index - 1]?.localName)) return `${property.localName} is out of order`;
    return misfitOf(property, declaration);
  });
  return [...missing, ...wrong.filter((each) => each !== undefined)];
}
