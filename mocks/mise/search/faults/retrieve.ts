import { MISE } from '../../../../formats/mise/namespaces.js';
import { element } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { ACCOUNTS } from '../../core/accounts.js';
import { onValues, onXml, refusesWith, withHeader } from '../../core/alterations.js';
import { ALWAYS } from '../../core/model.js';
import { whole, XML_TYPE } from '../../core/replies.js';
import { noSuchRecord } from '../../core/request.js';
import { where } from '../../core/tables.js';
import { fault, inEntry, together } from '../alterations.js';

const ROW_SUFFIX = /~(\d+)$/;

export const retrieveFaults: Variant[] = [
  fault('link-lacks-entity-id', 'retrieve.link-form', 'A link has only the record id.', (reference) => ({
    linkTo: (call, key) => reference.linkTo(call, key).replace(/entityid=[^&]*&/, ''),
  })),
  fault('link-not-encoded', 'retrieve.encoded-ids', 'Ids are pasted into links as they are.', () => ({
    linkTo: ({ root }, { type, entityId, recordId }) =>
      `${root}/retrieve/${type}?entityid=${entityId}&recordid=${recordId}`,
  })),
  fault(
    'record-id-not-decoded',
    'retrieve.encoded-ids',
    'The record id of a retrieve keeps its escapes.',
    onValues('retrieve', (values) => ({ ...values, recordid: values.recordid && encodeURIComponent(values.recordid) })),
  ),
  fault(
    'link-names-a-version',
    'retrieve.stable-link',
    'A link names one version of a record, and dies with it.',
    together(
      inEntry('link', (link, { record }) =>
        element('link', {
          rel: 'alternate',
          href: link.attribute('href')?.replace(/recordid=[^&]*/, `$&~${record.row}`),
        }),
      ),
      (reference) => ({
        recordToRead(key, caller, scope) {
          const record = reference.recordToRead(
            { ...key, recordId: key.recordId.replace(ROW_SUFFIX, '') },
            caller,
            scope,
          );
          if (Number(ROW_SUFFIX.exec(key.recordId)?.[1] ?? record.row) !== record.row) throw noSuchRecord(key);
          return record;
        },
      }),
    ),
  ),
  fault(
    'retrieve-absent-is-200',
    'retrieve.404-when-gone',
    'A missing record answers 200 with nothing.',
    refusesWith('retrieve', ['no-such-record'], () => whole('', XML_TYPE)),
  ),
  fault(
    'retrieve-absent-is-500',
    'retrieve.404-when-gone',
    'A missing record answers 500.',
    refusesWith('retrieve', ['no-such-record'], 500),
  ),
  fault(
    'retrieve-ignores-entity-id',
    'retrieve.by-entity-id',
    'A record is found by its record id alone.',
    (reference, live) => ({
      recordToRead: (key, caller, scope) =>
        reference.recordToRead(
          live.select(where('recordId = ? AND type = ?', key.recordId, key.type), 1)[0] ?? key,
          caller,
          scope,
        ),
    }),
  ),
  fault(
    'retrieve-gives-five-positions',
    'retrieve.full-record',
    'Retrieve trims the track as a search does.',
    (_, live) => ({
      fullRecord: (record) => ({ record, track: live.latestFixes(record, ALWAYS, 5) }),
    }),
  ),
  fault(
    'retrieve-drops-owner',
    'retrieve.full-record',
    "Retrieve leaves out the vessel's owner.",
    onXml('retrieve', (root) => root.rewrite((each) => (each.is('m:VesselOwner', MISE) ? [] : undefined))),
  ),
  fault(
    'record-is-plain-text',
    'retrieve.media-type',
    'A record is sent as text/plain.',
    withHeader('retrieve', 'Content-Type', () => 'text/plain; charset=UTF-8'),
  ),
  fault(
    'retrieve-assumes-entity-id',
    'retrieve.needs-both-ids',
    'A missing entity id is filled in.',
    onValues('retrieve', (values) => ({ entityid: ACCOUNTS.main.entityId, ...values })),
  ),
  fault(
    'retrieve-without-ids-is-500',
    'retrieve.needs-both-ids',
    'A missing id answers 500.',
    refusesWith('retrieve', ['missing-parameter'], 500),
  ),
  fault('retrieve-ignores-type', 'retrieve.by-type', 'A record is found under any type.', (reference, live) => ({
    recordToRead: (key, caller, scope) =>
      reference.recordToRead(
        live.select(where('recordId = ? AND entityId = ?', key.recordId, key.entityId), 1)[0] ?? key,
        caller,
        scope,
      ),
  })),
];
