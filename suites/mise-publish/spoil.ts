/** Ways to break exactly one thing in a valid document. */
import { recordset } from '../../fixtures/mise/records.js';
import { element, toXmlDocument, type XmlElement } from '../../formats/xml/index.js';
import { expect, fail, type Reply } from '../harness/index.js';
import type { Draft } from '../common/mise/drafts.js';

export function setOf(records: readonly Draft[], pageElements?: number): XmlElement {
  return recordset(
    records.map(({ xml }) => xml),
    pageElements,
  );
}

/** Without the last end tag, so that all of the content is there for a careless parser to accept. */
export function unclosed(document: XmlElement): string {
  return toXmlDocument(document).replace(/<\/[^<]+>\s*$/, '');
}

export function withUnknownElement(record: XmlElement): XmlElement {
  return record.with({ children: [...record.children, element('mda:NotInTheSchema', {}, 'x')] });
}

export function withImpossibleTime(record: XmlElement): XmlElement {
  return record.rewrite((each) =>
    each.localName === 'DateTime' ? each.with({ children: ['half past nine'] }) : undefined,
  );
}

export function withoutRecordId(record: XmlElement): XmlElement {
  return record.rewrite((each) => (each.localName === 'RecordIDURI' ? [] : undefined));
}

/** Where the table leaves the status open: one of the given ones, or its 500, which must say what went wrong. */
export function expectRefusal(reply: Reply, status: 400 | '4xx' = '4xx'): void {
  expect(reply).toHaveStatus(status, 500);
  if (reply.status === 500 && reply.text().trim() === '')
    fail('expected details in the body of the 500, got none', reply);
}
