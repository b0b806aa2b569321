import { randomUUID } from 'node:crypto';
import { MISE } from '../../../../formats/mise/namespaces.js';
import type { Variant } from '../../../host/variant.js';
import { status } from '../../../host/responses.js';
import { despite, onCall, onRecord, overlooks, refusesWith, succeedsWith } from '../../core/alterations.js';
import { BATCH_LIMIT, defectIf } from '../../core/documents.js';
import type { NewRecord } from '../../core/model.js';
import { Refusal } from '../../core/refusal.js';
import { fault, type Alter } from '../alterations.js';

const stores =
  (choose: (batch: readonly NewRecord[]) => readonly NewRecord[]): Alter =>
  (reference) => ({
    saveBatch: (batch) => reference.saveBatch(choose(batch)),
  });

export const batchFaults: Variant[] = [
  fault('publish-is-200', 'publish.201', 'A publish answers 200.', succeedsWith('publish', 200)),
  fault(
    'publish-has-body',
    'publish.empty-body',
    'The 201 carries a message.',
    succeedsWith('publish', 201, 'Published.'),
  ),
  fault(
    'publish-stores-nothing',
    'publish.stores-record',
    'The transaction is never committed.',
    stores(() => []),
  ),
  fault(
    'publish-keeps-one-position',
    'publish.stores-record',
    'Only the first position is stored.',
    onRecord((record) => ({ ...record, track: record.track.slice(0, 1) })),
  ),
  fault('publish-drops-owner', 'publish.stores-record', "The vessel's owner is lost.", (reference) => ({
    readRecord: (element, ...rest) =>
      reference.readRecord(
        element.rewrite((each) => (each.is('m:VesselOwner', MISE) ? [] : undefined)),
        ...rest,
      ),
  })),
  fault(
    'publish-rounds-coordinates',
    'publish.stores-record',
    'Coordinates are stored to one decimal.',
    onRecord((record) => {
      const round = (xml: string): string => xml.replace(/(?<=pos>[^<]*\.\d)\d+/g, '');
      return { ...record, track: record.track.map((fix) => ({ ...fix, xml: round(fix.xml) })) };
    }),
  ),
  fault(
    'publish-reads-latin-1',
    'publish.stores-record',
    'The body is decoded as Latin-1.',
    onCall('publish', (call) => ({ ...call, body: Buffer.from(Buffer.from(call.body).toString('latin1')) })),
  ),
  fault(
    'batch-drops-last',
    'publish.stores-batch',
    'The last record of a batch is dropped.',
    stores((batch) => batch.slice(0, Math.max(1, batch.length - 1))),
  ),
  fault(
    'batch-stops-at-100',
    'publish.stores-batch',
    'Only the first 100 records are stored.',
    stores((batch) => batch.slice(0, 100)),
  ),
  fault('batch-limit-is-249', 'publish.stores-batch', 'A batch of exactly 250 is refused.', (reference) => ({
    saveBatch(batch) {
      if (batch.length >= BATCH_LIMIT) throw new Refusal('too-many-records', 'Too many records.');
      reference.saveBatch(batch);
    },
  })),
  fault(
    'batch-shares-markings',
    'publish.own-markings',
    "Every record gets the first one's security attributes.",
    (reference) => ({
      readDocument(source) {
        const document = reference.readDocument(source);
        const attributes = document.records[0]?.attributes ?? [];
        return { ...document, records: document.records.map((record) => record.with({ attributes })) };
      },
    }),
  ),
  fault('prefixes-are-fixed', 'publish.any-prefixes', 'The record id is looked for under the prefix mda.', () => ({
    recordIdOf: (record) => record.elements.find(({ name }) => name === 'mda:RecordIDURI')?.text ?? '',
  })),
  fault(
    'envelope-declarations-lost',
    'publish.any-prefixes',
    'Records are cut out without the namespaces that the recordset declares.',
    (reference) => ({
      inspectBatch: (document, type) => [
        ...reference.inspectBatch(document, type),
        ...document.records.flatMap((record) =>
          defectIf(Object.values(document.root?.scope ?? {}).includes(MISE.mda), 'malformed', record, 'unbound prefix'),
        ),
      ],
    }),
  ),
  ...(['noa', 'ian', 'loa'] as const).map((type) =>
    fault(
      `publish-discards-${type}`,
      'publish.all-types',
      `A ${type} record is accepted but not stored.`,
      stores((batch) => batch.filter((record) => record.type !== type)),
    ),
  ),
  fault('batch-has-no-limit', 'publish.refuses-251', 'A batch may have any size.', overlooks('too-many-records')),
  fault(
    'empty-batch-accepted',
    'publish.refuses-empty-set',
    'An empty recordset answers 201.',
    overlooks('no-records'),
  ),
  fault('page-elements-ignored', 'publish.refuses-wrong-count', 'pageElements is not read.', overlooks('wrong-count')),
  fault('missing-id-invented', 'publish.refuses-missing-id', 'A record with no id is given one.', (reference) => ({
    recordIdOf: (record) => reference.recordIdOf(record) || randomUUID(),
  })),
  fault(
    'unknown-type-published-as-pos',
    'publish.refuses-unknown-type',
    'An unknown type is taken for pos.',
    (reference) => ({
      readType: (call) =>
        despite(
          'unknown-type',
          () => reference.readType(call),
          () => 'pos',
        ),
    }),
  ),
  fault(
    'malformed-batch-is-500',
    'publish.400-when-malformed',
    "The parser's exception becomes a 500.",
    refusesWith('publish', ['malformed', 'wrong-root'], 500),
  ),
  fault(
    'malformed-batch-is-201',
    'publish.400-when-malformed',
    'The body is queued and acknowledged unread.',
    refusesWith('publish', ['malformed', 'wrong-root'], 201),
  ),
  fault('batch-not-validated', 'publish.validates', 'Records are not held against the schema.', overlooks('invalid')),
  fault(
    'invalid-batch-stored-anyway',
    'publish.validates',
    'Records are stored first and validated afterwards.',
    (reference, live) => ({
      publish: (call, caller) =>
        despite(
          'invalid',
          () => reference.publish(call, caller),
          (refusal) => {
            const { records } = live.readDocument(call.body);
            live.saveBatch(records.map((record) => live.readRecord(record, live.readType(call), caller.entityId)));
            throw refusal;
          },
        ),
    }),
  ),
  fault(
    'invalid-batch-is-bare-500',
    'publish.validates',
    'An invalid record gets 500 with no details.',
    refusesWith('publish', ['invalid'], () => status(500)),
  ),
];
