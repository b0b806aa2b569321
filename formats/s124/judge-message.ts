import { error, warning, type Finding, type JudgeOptions, type Judgement } from '../judging/finding.js';
import { xsdFindings } from '../judging/xsd.js';
import type { XmlElement } from '../xml/index.js';
import { scanRootTag, scanXml, type Extents } from '../xml/scan.js';
import { editionOf } from './dataset.js';
import { judgeDataset } from './judge-dataset.js';
import { readMessage } from './message.js';
import { EDITIONS } from './model.js';
import type { SavedText } from './source.js';
import { plainEnvelopeMessage, propertyProblems } from './validation.js';

const TYPES = 'The types are 0 integer, 1 string, 2 boolean, 3 enumeration, 4 geometry and 5 UN/LOCODE.';
const ENCODED = /^([\da-f]{2})+$|^[a-z\d+/]+={0,2}$/i;

function propertyFindings(root: XmlElement, partial: boolean): Finding[] {
  const { properties } = readMessage(root);
  return root.all('*:properties/*:Service_Property').flatMap((node, index) => {
    if (partial && !(node.textOf('*:type') && node.textOf('*:value'))) return [];
    const line = (node.first('*:type') ?? node).line;
    return propertyProblems(properties.slice(index, index + 1)).map((problem) =>
      error('s124-property', line, `The property ${problem}.`, TYPES),
    );
  });
}

function signatureFindings(root: XmlElement, partial: boolean): Finding[] {
  const absent = ['digitalSignatureValue', 'digitalSignatureReference'].filter((name) => !root.textOf(`*:${name}`));
  const findings = (partial ? [] : absent).map((name) =>
    error(
      's124-signature',
      (root.first(`*:${name}`) ?? root).line,
      `The message has no ${name}.`,
      'Sign the message, and name the algorithm.',
    ),
  );
  const value = root.first('*:digitalSignatureValue');
  if (value?.text && !partial && !ENCODED.test(value.text.replace(/\s/g, ''))) {
    findings.push(
      warning(
        's124-signature',
        value.line,
        'The signature is neither hex nor base64.',
        'Encode its DER bytes in one of the two.',
      ),
    );
  }
  return findings;
}

/** An element's own text, with the namespace declarations that it inherits and uses added to its start tag. */
function standalone(markup: string, { name, scope }: XmlElement): string {
  const own = scanRootTag(markup)?.scope ?? {};
  const declarations = Object.entries(scope)
    .filter(([prefix]) => !(prefix in own) && (prefix === '' || markup.includes(`${prefix}:`)))
    .map(
      ([prefix, uri]) =>
        ` xmlns${prefix && ':'}${prefix}="${uri.replace(/[&<"\s]/g, (each) => `&#${each.charCodeAt(0)};`)}"`,
    );
  return `<${name}${declarations.join('')}${markup.slice(name.length + 1)}`;
}

/** Each dataset is judged by itself, so two of them may use the same ids. */
function judgeInner(markup: string, dataset: XmlElement, options: JudgeOptions): Omit<Judgement, 'kind'> {
  const edition = editionOf(dataset);
  if (!edition) {
    const message = `${dataset.name} in ${dataset.namespace || 'no namespace'} is not a dataset of a known S-124 edition.`;
    const findings = [error('s124-root', dataset.line, message, `The current namespace is ${EDITIONS['2.0']}.`)];
    return { schema: { source: 'none' }, findings };
  }
  const text = standalone(markup, dataset);
  const { schema, findings } = judgeDataset({ text, saved: markup }, dataset, edition, options);
  const offset = dataset.line - (scanRootTag(text)?.line ?? 1);
  return { schema, findings: findings.map((finding) => ({ ...finding, line: finding.line + offset })) };
}

export function judgeMessage({ text }: SavedText, options: JudgeOptions): Judgement {
  const partial = options.partial === true;
  // No schema for the envelope is public, so the user's folder is not searched for one.
  const envelope = xsdFindings(text, { namespace: '', own: 's124/message.xsd' }, { ...options, schemas: undefined });
  const extents: Extents = new Map();
  const root = scanXml(text, extents);
  const violations = envelope.findings
    .filter(({ message }) => !(partial && /Not all fields|Missing child/.test(message)))
    .map((finding) => ({ ...finding, message: plainEnvelopeMessage(finding.message) }));
  const inner = root.all('*:composedOf/*').map((dataset) => {
    const { start, end } = extents.get(dataset) ?? {};
    return judgeInner(text.slice(start, end), dataset, options);
  });
  return {
    kind: 's124-message',
    schema: inner.find(({ schema }) => schema.source === 'official')?.schema ?? envelope.schema,
    findings: [
      ...violations,
      ...propertyFindings(root, partial),
      ...signatureFindings(root, partial),
      ...inner.flatMap(({ findings }) => findings),
    ],
  };
}
