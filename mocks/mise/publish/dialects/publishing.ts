/** Other lawful readings of the Publish specification. */
import { DAY } from '../../../../formats/time.js';
import { toXml } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { anyCall, despite, onReplace, refusesWith, scopedPublish, withHeader } from '../../core/alterations.js';
import { defectIf } from '../../core/documents.js';
import { LIFETIME } from '../../core/record.js';
import { Refusal } from '../../core/refusal.js';
import { where } from '../../core/tables.js';
import { dialect } from '../alterations.js';

export const publishingDialects: Variant[] = [
  dialect(
    'publish-errors-are-500',
    'A batch that is well-formed but unacceptable gets 500 with details.',
    refusesWith(
      (call) => call.operation === 'publish' && !scopedPublish(call),
      ['invalid', 'too-many-records', 'wrong-count', 'missing-id', 'no-records'],
      500,
    ),
  ),
  dialect('large-batch-is-413', 'More than 250 records get 413.', refusesWith('publish', ['too-many-records'], 413)),
  dialect('unknown-type-is-400', 'An unknown record type gets 400.', refusesWith(anyCall, ['unknown-type'], 400)),
  dialect(
    'unknown-type-is-403',
    'No caller is configured for an unknown record type.',
    refusesWith(anyCall, ['unknown-type'], 403),
  ),
  dialect(
    'missing-id-is-404',
    'A URL that lacks an id names no record.',
    refusesWith(({ operation }) => operation === 'update' || operation === 'retrieve', ['missing-parameter'], 404),
  ),
  dialect(
    'strangers-are-403',
    'Wrong credentials get 403 wherever no status is named.',
    refusesWith(({ operation }) => operation !== 'version', ['wrong-credentials'], 403),
  ),
  dialect(
    'foreign-update-is-404',
    "Another provider's record does not exist, as far as an update goes.",
    refusesWith('update', ['not-the-provider'], 404),
  ),
  dialect('valid-records-are-kept', 'The valid records of a refused batch are stored.', (reference, live) => ({
    publish: (call, caller) =>
      despite(
        'invalid',
        () => reference.publish(call, caller),
        (refusal) => {
          const type = live.readType(call);
          const read = live
            .readDocument(call.body)
            .records.filter((each) => live.inspectRecord(each, type).length === 0);
          live.saveBatch(
            read
              .filter((each) => live.readDocument(toXml(each)).defects.length === 0)
              .map((each) => live.readRecord(each, type, caller.entityId)),
          );
          throw refusal;
        },
      ),
  })),
  dialect('bare-record-accepted', 'One record needs no recordset around it.', (reference, live) => ({
    inspectBatch: (document, type) =>
      document.root && live.typeOf(document.root)
        ? [...live.inspectRecord(document.root, type), ...document.defects]
        : reference.inspectBatch(document, type),
  })),
  dialect(
    'point-ids-unique-per-batch',
    'A batch is validated as one document, so no two of its points may share an id.',
    (reference) => ({
      inspectBatch(document, type) {
        const seen = new Set<string | undefined>();
        const clashes = (document.root?.all('//*:Point') ?? []).flatMap((point) =>
          defectIf(
            seen.size === seen.add(point.attribute('*:id')).size,
            'invalid',
            point,
            'this gml:id is already in use',
          ),
        );
        return [...reference.inspectBatch(document, type), ...clashes];
      },
    }),
  ),
  dialect(
    'ids-span-types',
    'A record id is unique across types, so publishing displaces a record of another type.',
    (reference, live) => ({
      saveRecord(record) {
        live.removeWhere(where('recordId = ? AND entityId = ?', record.recordId, record.entityId));
        reference.saveRecord(record);
      },
    }),
  ),
  dialect(
    'republish-keeps-scopes',
    'A scope stays on a record that is published again without it.',
    onReplace((record, old) => ({
      ...record,
      access: { ...record.access, scopes: [...record.access.scopes, ...old.record.access.scopes] },
    })),
  ),
  dialect('expired-record-refused', 'A record whose expiry date has passed gets 400.', (reference, live) => ({
    expiryOf(date) {
      if (date !== undefined && date <= live.now()) throw new Refusal('invalid', 'The record has already expired.');
      return reference.expiryOf(date);
    },
  })),
  dialect('expires-at-end-of-day', 'A record lasts through its expiry date.', (reference) => ({
    expiryOf: (date) => reference.expiryOf(date !== undefined && date % DAY === 0 ? date + DAY : date),
  })),
  dialect('update-renews-record', 'A position update starts the 30 days again.', (reference, live) => ({
    appendFixes(record, fixes) {
      reference.appendFixes(record, fixes);
      if (Math.abs(record.expires - record.updated - LIFETIME) < DAY)
        live.amend(record, { expires: live.now() + LIFETIME });
    },
  })),
  dialect(
    'location-is-relative',
    'Location has no scheme or host.',
    withHeader('update', 'Location', (url, call) => url.slice(call.url.origin.length)),
  ),
  dialect(
    'location-has-no-zone',
    "Location's times have no Z, as in the example.",
    withHeader('update', 'Location', (url) => url.replace(/(?<=:\d\d)Z&/g, '&')),
  ),
  dialect(
    'version-type-in-lower-case',
    'The charset is in lower case, with no space before it.',
    withHeader('version', 'Content-Type', () => 'application/xml;charset=utf-8'),
  ),
];
