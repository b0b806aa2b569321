/** Schema validation as findings, with either engine. */
import { schemaPath } from '../../schemas/index.js';
import { loadSchema, parseXml, validateXml } from '../xml/index.js';
import type { XmlElement, XmlProblem, XmlSchema, XmlSource } from '../xml/index.js';
import { libxmljsViolations, loadLibxmljs } from '../xml/libxmljs.js';
import { withDocument } from '../xml/parse.js';
import { findSchemaInFolder } from '../xml/schema-folder.js';
import { schemaSet } from '../xml/schema-set.js';
import { violations } from '../xml/schema.js';
import { error, NO_SCHEMA, type Finding, type JudgeOptions, type SchemaUse, type XsdEngine } from './finding.js';

export interface XsdChoice {
  namespace: string;
  /** Our own schema, below schemas/, for when the user's folder has none. */
  own?: string;
}

export interface XsdResult {
  schema: SchemaUse;
  findings: Finding[];
}

interface Chosen {
  use: SchemaUse;
  schema: XmlSchema;
}

const MISSING = /Missing child element|is required but missing|: '\s*' is not a valid value|The value '' /;
const UNEXPECTED = /^Element '(?:\{(.*?)\})?([^']+)': This element is not expected\. Expected/;

/** Throws an InputError that says how to build an engine that is not ready. */
export function requireEngine(engine: XsdEngine | undefined): void {
  if (engine === 'libxmljs2') loadLibxmljs();
}

function choose({ namespace, own }: XsdChoice, name: string, { schemas }: JudgeOptions): Chosen | undefined {
  const official = schemas === undefined ? undefined : findSchemaInFolder(schemas, namespace, name);
  if (official) return { use: { source: 'official', name: official.path }, schema: official };
  return own === undefined ? undefined : { use: { source: 'own', name: own }, schema: loadSchema(schemaPath(own)) };
}

/** Namespaces are dropped from the message, so a fault that lies only in one needs saying. */
function hintFor(message: string): string | undefined {
  const [, actual = '', name] = UNEXPECTED.exec(message) ?? [];
  if (name === undefined) return undefined;
  const expected = [...message.slice(message.indexOf('Expected')).matchAll(/ (?:\{(\S*?)\})?([^\s,{}]+)(?=,| \))/g)];
  const twin = expected.find((match) => match[2] === name);
  if (!twin) return 'Check its spelling and its place, and that no required element before it is left out.';
  return `${name} belongs in ${twin[1] ?? 'no namespace'}, but is in ${actual || 'no namespace'}.`;
}

function findingOf({ line, message }: XmlProblem): Finding {
  const plain = message
    .replace(/(?<=['\s])\{[a-z][\w+.-]*:[^\s{}]*\}(?=[\p{L}_])/giu, '')
    .replace(/\[facet '\w+'\] /, '')
    .replace(/\( (.*?) \)/, '$1')
    .replace(/of the (?:local )?(?:atomic|union|list) type/, 'of the type')
    .replace(/\s+/g, ' ');
  return error('xsd', line, plain, hintFor(message));
}

function findingsOf(problems: XmlProblem[], used: XmlSchema[], options: JudgeOptions): Finding[] {
  // An element that the schema knows may seem out of place only because those before it were left out.
  const isGap = ({ message }: XmlProblem): boolean => {
    const name = UNEXPECTED.exec(message)?.[2];
    if (name === undefined) return MISSING.test(message);
    return used.some(({ path }) => schemaSet(path, options.schemas).elementNames.has(name));
  };
  return problems.filter((problem) => !(options.partial && isGap(problem))).map(findingOf);
}

/**
 * Validates each outermost element that has a schema, by itself. The result names the first schema used.
 * Throws XmlSyntaxError.
 */
export function xsdFindingsWithin(
  source: XmlSource,
  pick: (element: XmlElement, depth: number) => XsdChoice | undefined,
  options: JudgeOptions,
): XsdResult {
  const used: Chosen[] = [];
  const schemaFor = (element: XmlElement, depth: number): XmlSchema | undefined => {
    const choice = pick(element, depth);
    const chosen = choice && choose(choice, element.localName, options);
    if (chosen) used.push(chosen);
    return chosen?.schema;
  };
  const secondOpinion = (element: XmlElement, depth: number): XmlProblem[] => {
    const schema = schemaFor(element, depth);
    if (schema) return libxmljsViolations(element, schema.path, options.schemas);
    return element.elements.flatMap((child) => secondOpinion(child, depth + 1));
  };
  const problems =
    options.engine === 'libxmljs2' ? secondOpinion(parseXml(source), 0) : validateXml(source, schemaFor).problems;
  const schemas = used.map(({ schema }) => schema);
  return { schema: used[0]?.use ?? NO_SCHEMA, findings: findingsOf(problems, schemas, options) };
}

/** Validates a document by the official schema that declares its root, or else by ours. Throws XmlSyntaxError. */
export function xsdFindings(source: XmlSource, choice: XsdChoice, options: JudgeOptions): XsdResult {
  if (options.engine === 'libxmljs2') {
    return xsdFindingsWithin(source, (_, depth) => (depth === 0 ? choice : undefined), options);
  }
  // Copying the tree would cost more than validating it.
  return withDocument(source, ({ root }) => {
    const chosen = choose(choice, root.name, options);
    if (!chosen) return { schema: NO_SCHEMA, findings: [] };
    return { schema: chosen.use, findings: findingsOf(violations(chosen.schema, root), [chosen.schema], options) };
  });
}
