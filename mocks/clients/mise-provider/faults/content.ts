/** Faults in what the provider says of its records and their changes. */
import { recordset } from '../../../../fixtures/mise/records.js';
import type { Variant } from '../../../host/variant.js';
import { fault, inBodies, numberedPoints, republishing } from '../alterations.js';

const records = [
  fault('ampersand-not-escaped', 'batch.valid', 'Names go into the XML as they are.', inBodies(/&amp;/g, '&')),
  fault(
    'elements-out-of-order',
    'batch.valid',
    "The vessel's name comes before its MMSI.",
    inBodies(/(<m:VesselMMSIText>.*?)(<m:VesselName>.*?<\/m:VesselName>)/g, '$2$1'),
  ),
  fault('no-validation', 'batch.validates-first', 'Records are sent unchecked.', () => ({ isValid: () => true })),
  fault('ids-cut-short', 'record.unique-id', 'Record ids are cut to ten characters.', (reference) => ({
    recordOf: (track) => reference.recordOf({ ...track, id: track.id.slice(0, 10) }),
  })),
  fault('everything-is-coi', 'record.access-policy', 'Every record has the most open indicator.', (reference) => ({
    markingsOf: (policy) => reference.markingsOf({ ...policy, indicator: 'COI' }),
  })),
  fault('longitude-first', 'record.faithful', 'gml:pos has the longitude first.', (reference) => ({
    pointsOf: (fixes) => reference.pointsOf(fixes.map((fix) => ({ ...fix, lat: fix.lng, lng: fix.lat }))),
  })),
  fault('update-in-recordset', 'update.valid', 'An update is wrapped in a recordset.', (reference) => ({
    updateOf: (fixes) => recordset([reference.updateOf(fixes)]),
  })),
  fault('point-ids-restart', 'update.unique-point-ids', 'Each message numbers its points from 1.', () => ({
    pointsOf: (fixes) => numberedPoints(fixes),
  })),
  fault('point-ids-from-place', 'update.unique-point-ids', 'A vessel at rest repeats its gml:id.', () => ({
    pointsOf: (fixes) => fixes.map((fix) => ({ ...fix, id: `p${fix.lat}_${fix.lng}` })),
  })),
];

const changes = [
  fault('known-records-skipped', 'changes.sent', 'A record that was sent once is never sent again.', (reference) => {
    const known = new Set<string>();
    return {
      publish: (tracks, scope) =>
        reference.publish(
          tracks.filter(({ id }) => !known.has(id) && known.add(id)),
          scope,
        ),
    };
  }),
  fault(
    'new-positions-replace-track',
    'changes.positions-sent',
    'The record is sent again with only its new positions.',
    republishing((_, added) => added),
  ),
  fault(
    'only-first-deletion',
    'changes.deletions-sent',
    'Of several deletions, only the first is sent.',
    (reference) => ({
      remove: (ids) => reference.remove(ids.slice(0, 1)),
    }),
  ),
  fault('update-lacks-entity', 'update.names-record', 'An update gives only the record id.', (reference) => ({
    updateUrl: (id) => reference.updateUrl(id).replace(/entityid=[^&]*&/, ''),
  })),
  fault('update-ids-not-encoded', 'update.encodes-ids', 'The ids go into the query as they are.', (reference) => ({
    updateUrl: (id) => decodeURIComponent(reference.updateUrl(id)),
  })),
  fault('deletes-in-bulk', 'delete.one-by-one', 'One DELETE lists several ids.', (reference) => ({
    remove: (ids) => reference.remove([ids.join()]),
  })),
  fault('delete-keeps-slashes', 'delete.encodes-id', 'A slash in an id is not encoded.', (reference) => ({
    deleteUrl: (id) => reference.deleteUrl(id).replaceAll('%2F', '/'),
  })),
];

export const contentFaults: Variant[] = [...records, ...changes];
