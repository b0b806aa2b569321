/** What the MISE texts ask of a record or a recordset, beyond its schema. */
import { error, warning, type Finding } from '../judging/finding.js';
import { gmlPlaces, placeFindings } from '../judging/places.js';
import type { XmlElement } from '../xml/index.js';
import { MISE } from './namespaces.js';

const BATCH_LIMIT = 250;
const INDICATORS = ['LEI', 'PPI', 'COI'];
const ZONELESS = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?$/;

/** Publish, "Position Update": only the positions count, and the URL names the record. */
export function isPositionUpdate(record: XmlElement): boolean {
  const has = (name: string): boolean => record.first(name, MISE) !== undefined;
  return record.namespace === MISE.posex && has('mda:Position') && !has('mda:Vessel') && !has('mda:RecordIDURI');
}

/** Names match in any namespace, as each release of an IEPD has its own. */
export function headerFindings(record: XmlElement): Finding[] {
  const { line } = record;
  const findings: Finding[] = [];
  if (!record.textOf('*:RecordIDURI')) {
    const hint = 'Give it an id that is unique among your records. Only a position update goes without.';
    findings.push(
      error('mise-record-id', record.first('*:RecordIDURI')?.line ?? line, 'The record has no RecordIDURI.', hint),
    );
  }
  const indicator = record.attribute('*:securityIndicatorText')?.trim();
  const hint = `Set mda:securityIndicatorText on Message to one of ${INDICATORS.join(', ')}.`;
  if (!indicator) findings.push(error('mise-markings', line, 'The record has no security indicator.', hint));
  else if (!indicator.split(/\s+/).every((each) => INDICATORS.includes(each))) {
    findings.push(warning('mise-markings', line, `The security indicator "${indicator}" is unknown.`, hint));
  }
  return findings;
}

export function contentFindings(record: XmlElement, partial = false): Finding[] {
  const findings: Finding[] = [];
  const idLines = new Map<string, number>();
  for (const element of record.descendants()) {
    const { line } = element;
    const id = element.attribute('gml:id', MISE)?.trim();
    if (id && idLines.has(id)) {
      const message = `The gml:id "${id}" is already used on line ${idLines.get(id)}.`;
      findings.push(error('duplicate-id', line, message, 'Give each point of a track its own id.'));
    } else if (id) idLines.set(id, line);
    if (element.is('gml:pos', MISE) && (element.text || !partial)) {
      findings.push(...placeFindings(gmlPlaces(element, 2), 'latitude', [2, 3]));
    }
    if (element.localName.endsWith('Time') && element.elements.length === 0 && ZONELESS.test(element.text)) {
      findings.push(warning('time-zone', line, `The time ${element.text} has no zone.`, 'Add Z if it is GMT.'));
    }
  }
  return findings;
}

/** Publish, "General Batch Publish Interface". A page of search results may be empty, so that only warns. */
export function countFindings(recordset: XmlElement, partial = false): Finding[] {
  const { line } = recordset;
  const count = recordset.elements.length;
  const declared = recordset.attribute('pageElements')?.trim() ?? '';
  const size = /^\+?\d+$/.test(declared) ? Number(declared) : count; // The schema reports any other form.
  const findings: Finding[] = [];
  if (partial ? size < count : size !== count) {
    findings.push(error('mise-page-elements', line, `pageElements is ${size}, but the number of records is ${count}.`));
  }
  const total = partial ? Math.max(size, count) : count;
  if (total > BATCH_LIMIT) {
    findings.push(
      error('mise-batch-size', line, `${total} records exceed the limit of ${BATCH_LIMIT}.`, 'Split the recordset.'),
    );
  }
  if (count === 0 && !partial) {
    findings.push(warning('mise-batch-size', line, 'The recordset has no records, so it cannot be published.'));
  }
  return findings;
}
