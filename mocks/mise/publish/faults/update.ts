import { MISE } from '../../../../formats/mise/namespaces.js';
import { DAY, HOUR } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { status } from '../../../host/responses.js';
import { ACCOUNTS } from '../../core/accounts.js';
import { despite, onCall, onValues, overlooks, refusesWith, succeedsWith, withHeader } from '../../core/alterations.js';
import type { Fix, Period } from '../../core/model.js';
import { instantIn } from '../../core/record.js';
import { Refusal } from '../../core/refusal.js';
import { where } from '../../core/tables.js';
import { fault, together, type Alter } from '../alterations.js';

const appends =
  (choose: (fixes: readonly Fix[]) => readonly Fix[]): Alter =>
  (reference) => ({
    appendFixes: (record, fixes) => reference.appendFixes(record, choose(fixes)),
  });

const locates =
  (edit: (period: Period) => Period): Alter =>
  (reference) => ({
    locationOf: (call, key, period) => reference.locationOf(call, key, edit(period)),
  });

export const updateFaults: Variant[] = [
  fault('update-is-200', 'update.204', 'An update answers 200.', succeedsWith('update', 200)),
  fault('update-needs-vessel', 'update.204', 'An update with no Vessel is refused.', (reference) => ({
    applyUpdate(record, update) {
      if (!update.first('mda:Vessel', MISE)) throw new Refusal('invalid', 'mda:Vessel is missing.');
      return reference.applyUpdate(record, update);
    },
  })),
  fault(
    'update-takes-first-position',
    'update.appends',
    "Only an update's first position is stored.",
    appends((fixes) => fixes.slice(0, 1)),
  ),
  fault(
    'update-stores-nothing',
    'update.appends',
    'An update is acknowledged and lost.',
    appends(() => []),
  ),
  fault('update-replaces-track', 'update.appends', 'An update replaces the earlier positions.', (_, live) => ({
    appendFixes: (record, fixes) => live.saveRecord({ ...record, terms: [], track: [...fixes] }),
  })),
  fault(
    'update-reaches-every-record',
    'update.named-record-only',
    "The positions join all of the provider's tracks.",
    (reference, live) => ({
      appendFixes({ entityId }, fixes) {
        for (const each of live.select(where("entityId = ? AND type = 'pos'", entityId), Infinity))
          reference.appendFixes(each, fixes);
      },
    }),
  ),
  fault(
    'update-overwrites-vessel',
    'update.ignores-vessel',
    "An update's Vessel replaces the record's.",
    (reference, live) => ({
      applyUpdate(record, update) {
        const vessel = update.first('mda:Vessel', MISE);
        const [stored] = live.readDocument(live.writeRecord({ record, track: [] })).records;
        const changed = stored?.rewrite((each) => (each.is('mda:Vessel', MISE) ? vessel : undefined));
        if (changed) live.amend(record, { opening: live.readRecord(changed, 'pos', record.entityId).opening });
        return reference.applyUpdate(record, update);
      },
    }),
  ),
  fault(
    'update-takes-expiry',
    'update.takes-only-positions',
    "An update's expiry date is applied to the record.",
    (reference, live) => ({
      applyUpdate(record, update) {
        live.amend(record, { expires: instantIn(update.first('nc:DocumentExpirationDate', MISE)) });
        return reference.applyUpdate(record, update);
      },
    }),
  ),
  fault(
    'default-time-is-local',
    'update.default-time',
    'The default time is Eastern time, labelled GMT.',
    (reference) => ({ defaultTime: () => reference.defaultTime() - 5 * HOUR }),
  ),
  fault('default-time-is-1970', 'update.default-time', 'The default time is zero.', () => ({ defaultTime: () => 0 })),
  fault(
    'update-lacks-location',
    'update.location-header',
    'There is no Location.',
    withHeader('update', 'Location', () => undefined),
  ),
  fault('location-is-retrieve', 'update.location-header', 'Location is the retrieve URL.', (_, live) => ({
    locationOf: (call, key) => live.linkTo(call, key),
  })),
  fault(
    'location-covers-first-position',
    'update.location-finds-positions',
    "Location's period ends at the first new position.",
    locates(({ from }) => ({ from, to: from })),
  ),
  fault(
    'location-in-local-time',
    'update.location-finds-positions',
    "Location's period is in Eastern time.",
    locates(({ from, to }) => ({ from: from - 5 * HOUR, to: to - 5 * HOUR })),
  ),
  fault(
    'location-covers-whole-track',
    'update.location-is-narrow',
    "Location's period starts a year early.",
    locates(({ from, to }) => ({ from: from - 365 * DAY, to })),
  ),
  fault(
    'update-ignores-type',
    'update.pos-only',
    'The type in the path of an update is not read.',
    onCall('update', (call) => ({ ...call, typeName: 'pos' })),
  ),
  fault(
    'update-assumes-entity-id',
    'update.needs-both-ids',
    'A missing entity id is filled in.',
    onValues('update', (values) => ({ entityid: ACCOUNTS.main.entityId, ...values })),
  ),
  fault(
    'update-without-ids-is-204',
    'update.needs-both-ids',
    'An update that lacks an id is acknowledged.',
    refusesWith('update', ['missing-parameter'], () => status(204)),
  ),
  fault(
    'malformed-update-is-500',
    'update.400-when-malformed',
    "The parser's exception becomes a 500.",
    refusesWith('update', ['malformed'], 500),
  ),
  fault(
    'update-not-validated',
    'update.400-when-invalid',
    'Updates are not held against the schema.',
    overlooks('invalid'),
  ),
  fault(
    'invalid-update-stored-anyway',
    'update.400-when-invalid',
    'An update is stored first and validated afterwards.',
    together(overlooks('invalid'), (reference, live) => ({
      update(call, caller) {
        const reply = reference.update(call, caller);
        if (live.readDocument(call.body).defects.length > 0) throw new Refusal('invalid', 'The update is not valid.');
        return reply;
      },
    })),
  ),
  fault(
    'empty-update-accepted',
    'update.refuses-no-positions',
    'An update with no position answers 204.',
    overlooks('no-positions'),
  ),
  fault(
    'update-absent-is-204',
    'update.404-when-absent',
    'An update of no row counts as success.',
    refusesWith('update', ['no-such-record'], () => status(204)),
  ),
  fault(
    'update-creates-record',
    'update.404-when-absent',
    'An update creates the record that it does not find.',
    (reference, live) => ({
      update: (call, caller) =>
        despite(
          'no-such-record',
          () => reference.update(call, caller),
          (refusal) => {
            const key = live.readKey('pos', live.readValues(call, ['entityid', 'recordid']));
            const { records } = live.readDocument(call.body);
            live.saveBatch(
              records.map((each) => ({
                ...live.readRecord(each, 'pos', key.entityId),
                ...key,
                expires: live.expiryOf(undefined),
              })),
            );
            throw refusal;
          },
        ),
    }),
  ),
  fault(
    'update-crosses-providers',
    'update.named-record-only',
    "The positions join every provider's record with that id.",
    (reference, live) => ({
      appendFixes({ recordId }, fixes) {
        for (const each of live.select(where('recordId = ?', recordId), Infinity)) reference.appendFixes(each, fixes);
      },
    }),
  ),
  fault(
    'update-ignores-entity-id',
    'update.named-record-only',
    "The caller's own record is updated, whatever entity id is named.",
    (reference) => ({
      recordToUpdate: (key, caller) => reference.recordToUpdate({ ...key, entityId: caller.entityId }, caller),
    }),
  ),
];
