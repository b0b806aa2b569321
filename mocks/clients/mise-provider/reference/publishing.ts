/** Turns the store's changes into requests. */
import { randomUUID } from 'node:crypto';
import type { Fix, Policy, Scope, Track } from '../../../../fixtures/mise/publish-task.js';
import { positionRecord, recordset, type Markings, type Position } from '../../../../fixtures/mise/records.js';
import { loadSchema, toXml, toXmlDocument, validateXml, type XmlElement } from '../../../../formats/xml/index.js';
import { schemaPath } from '../../../../schemas/index.js';
import type { Job } from '../../definition.js';
import type { Parts } from '../index.js';

export interface PublishingParts {
  publish(tracks: Track[], scope?: Scope): Promise<void>;
  addPositions(id: string, fixes: Fix[]): Promise<void>;
  remove(ids: string[]): Promise<void>;
  put(url: string, document: XmlElement): Promise<void>;
  recordOf(track: Track): XmlElement;
  markingsOf(policy: Policy): Markings;
  pointsOf(fixes: Fix[]): Position[];
  isValid(record: XmlElement): boolean;
  batchSize(): number;
  recordsetOf(records: XmlElement[]): XmlElement;
  updateOf(fixes: Fix[]): XmlElement;
  publishUrl(scope?: Scope): string;
  updateUrl(id: string): string;
  deleteUrl(id: string): string;
}

export function publishing({ settings: { entityId = '' } }: Job, live: Parts): PublishingParts {
  return {
    async publish(tracks, scope) {
      const records = tracks.map((track) => live.recordOf(track));
      const valid = records.filter((record) => live.isValid(record));
      const size = live.batchSize();
      for (let start = 0; start < valid.length; start += size)
        await live.put(live.publishUrl(scope), live.recordsetOf(valid.slice(start, start + size)));
      if (valid.length < records.length) throw new Error('Records that are not valid were held back.');
    },

    addPositions: (id, fixes) => live.put(live.updateUrl(id), live.updateOf(fixes)),

    async remove(ids) {
      for (const id of ids) await live.deliver({ method: 'DELETE', url: live.deleteUrl(id) });
    },

    put(url, document) {
      const headers = { 'Content-Type': 'application/xml; charset=UTF-8' };
      return live.deliver({ method: 'PUT', url, headers, body: toXmlDocument(document) });
    },

    recordOf: ({ id, vesselName, mmsi, policy, positions }) =>
      positionRecord({
        id,
        markings: live.markingsOf(policy),
        vessel: { VesselName: vesselName, VesselMMSIText: mmsi },
        positions: live.pointsOf(positions),
      }),

    markingsOf: (policy) => ({ ...policy, nations: policy.nations.join(' ') }),

    // Unlike a counter, this stays unique after a restart. A gml:id cannot start with a digit.
    pointsOf: (fixes) => fixes.map((fix) => ({ ...fix, id: `p-${randomUUID()}` })),

    isValid: (record) => validateXml(toXml(record), loadSchema(schemaPath('mise/position.xsd'))).problems.length === 0,

    batchSize: () => 250,
    recordsetOf: (records) => recordset(records),
    updateOf: (fixes) => positionRecord({ positions: live.pointsOf(fixes) }),

    publishUrl(scope) {
      if (!scope) return 'publish/pos/';
      const { name, indicator, releasable, nations } = scope;
      const query = {
        Scope: name,
        DataAttribute: indicator,
        Releasable: releasable ? 'T' : 'F',
        Nation: nations.join(),
      };
      return `publish/pos/?${new URLSearchParams(query)}`;
    },

    updateUrl: (id) => `update/pos/?${new URLSearchParams({ entityid: entityId, recordid: id })}`,
    deleteUrl: (id) => `publish/pos/${encodeURIComponent(id)}`,
  };
}
