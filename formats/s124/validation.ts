import { schemaPath } from '../../schemas/index.js';
import {
  loadSchema,
  parseXml,
  validateXml,
  XmlSyntaxError,
  type XmlElement,
  type XmlProblem,
  type XmlSource,
} from '../xml/index.js';
import { findSchemaInFolder } from '../xml/schema-folder.js';
import { DatasetError, EDITION_NAMES, editionOf, readDataset } from './dataset.js';
import { PropertyType, type Property } from './message.js';

const XSI = { xsi: 'http://www.w3.org/2001/XMLSchema-instance' };

/** A document that cannot be read has that as its problem. */
function judged(judge: () => XmlProblem[]): XmlProblem[] {
  try {
    return judge();
  } catch (error) {
    if (error instanceof XmlSyntaxError) return [{ line: error.line, message: error.reason }];
    if (error instanceof DatasetError) return [{ line: error.line, message: error.message }];
    throw error;
  }
}

/** The envelope against our XSD. The datasets inside are not judged. */
export function messageProblems(source: XmlSource): XmlProblem[] {
  const problems = judged(() => validateXml(source, loadSchema(schemaPath('s124/message.xsd'))).problems);
  return problems.map(({ line, message }) => ({ line, message: plainEnvelopeMessage(message) }));
}

/** Our schema counts fields by means of keys, which a validator reports obscurely. */
export function plainEnvelopeMessage(message: string): string {
  const field = /identity-constraint 'one-(\w+)'/.exec(message)?.[1];
  return field ? `The message needs exactly one valid ${field}.` : message;
}

const VALUE_RULES = new Map<number, { pattern: RegExp; expected: string }>([
  [PropertyType.Int, { pattern: /^[+-]?\d+$/, expected: 'an integer' }],
  [PropertyType.Boolean, { pattern: /^(true|false|1|0)$/, expected: 'true, false, 1 or 0' }],
  [PropertyType.Geometry, { pattern: /\S/, expected: 'a geometry' }],
  [PropertyType.Locode, { pattern: /^[a-z]{2}( ?[a-z\d]{3})?$/i, expected: 'a UN/LOCODE' }],
]);

export function propertyProblems(properties: Property[]): string[] {
  return properties.flatMap(({ type, key, value, markup }) => {
    if (!Object.values<number>(PropertyType).includes(type)) {
      return [`${key} has ${Number.isNaN(type) ? 'no numeric type' : `the type ${type}`}; types run from 0 to 5`];
    }
    const rule = VALUE_RULES.get(type);
    if (!rule || rule.pattern.test(value.trim()) || (markup && type === PropertyType.Geometry)) return [];
    return [`${key} has the type ${type}, but "${value}" is not ${rule.expected}`];
  });
}

/** An xsi:type names a type of the official schema, which ours does not have. Lines keep their numbers. */
export function withoutTypeHints(source: XmlSource, root: XmlElement): XmlSource {
  const attributes = [root, ...root.descendants()].flatMap((each) => each.attributes);
  const hints = new Set(
    attributes.filter((each) => each.namespace === XSI.xsi && each.name.endsWith(':type')).map(({ name }) => name),
  );
  if (hints.size === 0) return source;
  const strip = (xml: string): string =>
    xml.replace(/(?<=\s)([\w.-]+:type)\s*=\s*("[^"<]*"|'[^'<]*')/g, (hint, name: string) =>
      hints.has(name) ? hint.replace(/\S/g, '') : hint,
    );
  return typeof source === 'string'
    ? strip(source)
    : Buffer.from(strip(Buffer.from(source).toString('latin1')), 'latin1');
}

/** One dataset by itself: against the official XSD if the `schemas` folder has one for its namespace, else ours. */
export function datasetProblems(source: XmlSource, schemas?: string): XmlProblem[] {
  return judged(() => {
    const root = parseXml(source);
    const edition = editionOf(root);
    const official = edition && schemas && findSchemaInFolder(schemas, root.namespace, EDITION_NAMES[edition].root);
    if (official) return validateXml(source, official).problems;
    // XSD cannot demand one preamble among members that come in any order; the reader does.
    const structure = judged(() => {
      readDataset(root);
      return [];
    });
    if (!edition || root.localName !== EDITION_NAMES[edition].root) return structure;
    const { problems } = validateXml(
      withoutTypeHints(source, root),
      loadSchema(schemaPath(`s124/dataset-${edition}.xsd`)),
    );
    return [...structure, ...problems].sort((a, b) => a.line - b.line);
  });
}

const ALWAYS_MANDATORY = [
  'fileName',
  'digitalSignatureReference',
  'digitalSignatureValue',
  'issueDate',
  'productSpecification',
  'producingAgency',
];
const MANDATORY_METADATA = {
  '5.2.0': [
    ...ALWAYS_MANDATORY,
    'compressionFlag',
    'dataProtection',
    'copyright',
    'notForNavigation',
    'encodingFormat',
  ],
  // The 4.0.0 schema also demands a pointer to an ISO 19115 file, which a message has no way to carry.
  '4.0.0': [
    ...ALWAYS_MANDATORY,
    'filePath',
    'description',
    'horizontalDatumReference',
    'horizontalDatumValue',
    'dataType',
    'dataTypeVersion',
    'defaultLocale',
    'metadataFileIdentifier',
    'metadataPointOfContact',
    'metadataDateStamp',
    'metadataLanguage',
  ],
};

/** The mandatory discovery metadata that is absent, by whichever S-100 edition the element comes closest to. */
export function missingDiscoveryMetadata(exchangeMetadata: XmlElement): string[] {
  const holder = exchangeMetadata.first('//*:S100_DatasetDiscoveryMetadata') ?? exchangeMetadata;
  const present = new Set(holder.elements.map(({ localName }) => localName));
  const gaps = Object.values(MANDATORY_METADATA).map((names) => names.filter((name) => !present.has(name)));
  return gaps.reduce((fewest, missing) => (missing.length < fewest.length ? missing : fewest));
}
