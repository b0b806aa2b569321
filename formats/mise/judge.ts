/** Judges MISE records, recordsets and version documents. */
import { error, warning, type Finding, type Judgement, type JudgeOptions } from '../judging/finding.js';
import { xsdFindings, xsdFindingsWithin, type XsdChoice } from '../judging/xsd.js';
import type { XmlElement, XmlSource } from '../xml/index.js';
import { MISE, STAND_IN_NAMESPACES } from './namespaces.js';
import { contentFindings, countFindings, headerFindings, isPositionUpdate } from './rules.js';

const OWN_SCHEMAS = new Map<string, string>([
  [MISE.posex, 'mise/position.xsd'],
  ...Object.entries(STAND_IN_NAMESPACES).map(([type, uri]) => [uri, `mise/${type}-stand-in.xsd`] as const),
]);

const isRecord = ({ localName, namespace }: XmlElement): boolean =>
  localName === 'Message' &&
  (OWN_SCHEMAS.has(namespace) || namespace.startsWith('http://niem.gov/niem/domains/maritime/'));

const choiceFor = ({ namespace }: XmlElement): XsdChoice => ({ namespace, own: OWN_SCHEMAS.get(namespace) });

function judgeRecord(record: XmlElement, source: XmlSource, options: JudgeOptions): Judgement {
  const { schema, findings } = xsdFindings(source, choiceFor(record), options);
  if (schema.source === 'none') {
    const message = `There is no schema for ${record.namespace}, so only the header, positions and times were checked.`;
    findings.push(warning('no-schema', record.line, message, "Give the IEPD's schemas with --schemas."));
  }
  const header = options.partial || isPositionUpdate(record) ? [] : headerFindings(record);
  return {
    kind: 'mise-record',
    schema,
    findings: [...findings, ...header, ...contentFindings(record, options.partial)],
  };
}

function memberFindings(record: XmlElement, { partial }: JudgeOptions): Finding[] {
  if (isRecord(record)) return [...(partial ? [] : headerFindings(record)), ...contentFindings(record, partial)];
  if (partial && record.localName === 'Message') return []; // Its namespace declaration may be what was left out.
  const message = `${record.localName} in ${record.namespace || 'no namespace'} is not a MISE record.`;
  return [error('mise-record-type', record.line, message, 'A recordset holds only the Message elements of an IEPD.')];
}

function judgeRecordset(root: XmlElement, source: XmlSource, options: JudgeOptions): Judgement {
  // Always our envelope: one that validated the records together would not let two of them share a gml:id.
  const envelope = xsdFindings(
    source,
    { namespace: '', own: 'mise/recordset.xsd' },
    { ...options, schemas: undefined },
  );
  const records = xsdFindingsWithin(
    source,
    (each, depth) => (depth === 1 && isRecord(each) ? choiceFor(each) : undefined),
    options,
  );
  const findings = [
    ...envelope.findings,
    ...countFindings(root, options.partial),
    ...records.findings,
    ...root.elements.flatMap((record) => memberFindings(record, options)),
  ];
  return { kind: 'mise-recordset', schema: records.schema, findings };
}

/** Undefined when the root is not a MISE one. */
export function judgeMise(root: XmlElement, source: XmlSource, options: JudgeOptions): Judgement | undefined {
  if (isRecord(root)) return judgeRecord(root, source, options);
  if (root.localName === 'mise-recordset') return judgeRecordset(root, source, options);
  if (root.localName !== 'MISEInterface') return undefined;
  return { kind: 'mise-version', ...xsdFindings(source, { namespace: '', own: 'mise/version.xsd' }, options) };
}
