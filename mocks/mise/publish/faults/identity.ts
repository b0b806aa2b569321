/** What identifies a record, and what publishing it again does. */
import { randomUUID } from 'node:crypto';
import { MISE } from '../../../../formats/mise/namespaces.js';
import type { XmlElement } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { despite, keyText, onReplace, rewritten } from '../../core/alterations.js';
import type { Fix } from '../../core/model.js';
import { hasTerm, joined, where } from '../../core/tables.js';
import { fault, type Alter } from '../alterations.js';

const replacingAnswers =
  (status: number): Alter =>
  (reference, live) => {
    let replaced = false;
    return {
      saveRecord(record) {
        replaced ||= live.lookUp(record) !== undefined;
        reference.saveRecord(record);
      },
      publish(call, caller) {
        replaced = false;
        const reply = reference.publish(call, caller);
        return replaced ? rewritten(reply, '', status) : reply;
      },
    };
  };

export const identityFaults: Variant[] = [
  fault(
    'one-record-per-vessel',
    'identity.by-record-id',
    'A record displaces any other about a vessel of the same name.',
    (reference, live) => ({
      saveRecord(record) {
        const name = record.terms.find((term) => term.name === 'VesselName');
        const own = where('entityId = ? AND type = ?', record.entityId, record.type);
        if (name) live.removeWhere(joined('AND', [own, hasTerm(name.name, 'value = ?', name.value)]));
        reference.saveRecord(record);
      },
    }),
  ),
  fault('ids-ignore-case', 'identity.case-sensitive', 'The id column has a case-insensitive collation.', () => ({
    identity: ({ type, entityId, recordId }) =>
      where('recordId = ? COLLATE NOCASE AND entityId = ? AND type = ?', recordId, entityId, type),
  })),
  fault(
    'publish-displaces-other-provider',
    'identity.by-entity-id',
    "Publishing removes another provider's record with that id.",
    (reference, live) => ({
      saveRecord(record) {
        live.removeWhere(where('recordId = ?', record.recordId));
        reference.saveRecord(record);
      },
    }),
  ),
  fault(
    'delete-crosses-providers',
    'identity.by-entity-id',
    "A delete removes every provider's record with that id.",
    (_, live) => ({
      removeRecord: ({ recordId }) => live.removeWhere(where('recordId = ?', recordId)),
    }),
  ),
  fault(
    'update-trusts-entity-id',
    'identity.own-records-only',
    'An update believes the entity id in its URL.',
    (reference) => ({
      recordToUpdate: (key, caller) =>
        despite(
          'not-the-provider',
          () => reference.recordToUpdate(key, caller),
          () => reference.recordToUpdate(key, { ...caller, entityId: key.entityId }),
        ),
    }),
  ),

  fault(
    'republish-doubles-positions',
    'publish.idempotent',
    'Publishing again stores the positions a second time.',
    onReplace((record, old) => ({ ...record, track: [...old.track, ...record.track] })),
  ),
  fault(
    'republish-adds-a-copy',
    'publish.idempotent',
    'Publishing again keeps the old record under a new id.',
    (reference, live) => ({
      saveRecord(record) {
        if (live.lookUp(record)) reference.saveRecord({ ...record, recordId: randomUUID() });
        reference.saveRecord(record);
      },
    }),
  ),
  fault('republish-is-409', 'publish.idempotent', 'Publishing again is a conflict.', replacingAnswers(409)),
  fault(
    'republish-keeps-appended',
    'replace.entirely',
    'Positions that came by update outlive a republication of their record.',
    (reference) => {
      const appended = new Map<string, Fix[]>();
      return {
        appendFixes(record, fixes) {
          appended.set(keyText(record), [...(appended.get(keyText(record)) ?? []), ...fixes]);
          reference.appendFixes(record, fixes);
        },
        saveRecord: (record) =>
          reference.saveRecord({ ...record, track: [...record.track, ...(appended.get(keyText(record)) ?? [])] }),
        removeRecord(key) {
          appended.delete(keyText(key));
          reference.removeRecord(key);
        },
      };
    },
  ),
  fault('replace-is-200', 'replace.201', 'Replacing a record answers 200.', replacingAnswers(200)),
  fault(
    'replace-is-ignored',
    'replace.entirely',
    'A record that exists is left as it was.',
    onReplace(() => undefined),
  ),
  fault(
    'replace-keeps-positions',
    'replace.entirely',
    'The old positions are merged into the new record.',
    onReplace((record, old) => {
      const times = new Set(record.track.map(({ time }) => time));
      return { ...record, track: [...old.track.filter(({ time }) => !times.has(time)), ...record.track] };
    }),
  ),
  fault(
    'replace-merges-particulars',
    'replace.entirely',
    'Particulars that the new record leaves out are kept.',
    (reference, live) => {
      const earlier = new Map<string, XmlElement[]>();
      return {
        readRecord(element, type, entityId) {
          const key = keyText({ type, entityId, recordId: live.recordIdOf(element) });
          const given = element.all('mda:Vessel/m:VesselAugmentation/*', MISE);
          const kept =
            earlier.get(key)?.filter((old) => !given.some(({ localName }) => localName === old.localName)) ?? [];
          const children = [...given, ...kept].sort((a, b) => a.localName.localeCompare(b.localName));
          earlier.set(key, children);
          const merged = element.rewrite((each) =>
            each.is('m:VesselAugmentation', MISE) ? each.with({ children }) : undefined,
          );
          return reference.readRecord(merged, type, entityId);
        },
      };
    },
  ),
  fault(
    'mixed-batch-only-creates',
    'replace.within-batch',
    'A batch with a new record skips those that exist.',
    (reference, live) => ({
      saveBatch(batch) {
        const fresh = batch.filter((record) => !live.lookUp(record));
        reference.saveBatch(fresh.length > 0 ? fresh : batch);
      },
    }),
  ),
  fault(
    'mixed-batch-only-replaces',
    'replace.within-batch',
    'A batch with a known record skips the new ones.',
    (reference, live) => ({
      saveBatch(batch) {
        const known = batch.filter((record) => live.lookUp(record));
        reference.saveBatch(known.length > 0 ? known : batch);
      },
    }),
  ),
];
