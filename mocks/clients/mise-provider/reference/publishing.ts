/** Turns the store's changes into requests. */
import { randomUUID } from 'node:crypto';
import type { Fix, Policy, Scope, Track } from '../../../../fixtures/mise/publish-task.js';
import { positionRecord, recordset, type Markings, type Position } from '../../../../fixtures/mise/records.js';
import { loadSchema, toXml, toXmlDocument, validateXml, type XmlElement } from '../../../../formats/xml/index.js';
import { schemaPath } from '../../../../schemas/index.js';
import type { Job } from '../../definition.js';
import type { Delivery } from './delivery.js';

export class Publishing {
  constructor(
    private readonly job: Job,
    private readonly delivery: Delivery,
  ) {}

  async publish(tracks: Track[], scope?: Scope): Promise<void> {
    const records = tracks.map((track) => this.recordOf(track));
    const valid = records.filter((record) => this.isValid(record));
    const size = this.batchSize();
    for (let start = 0; start < valid.length; start += size)
      await this.put(this.publishUrl(scope), this.recordsetOf(valid.slice(start, start + size)));
    if (valid.length < records.length) throw new Error('Records that are not valid were held back.');
  }

  addPositions(id: string, fixes: Fix[]): Promise<void> {
    return this.put(this.updateUrl(id), this.updateOf(fixes));
  }

  async remove(ids: string[]): Promise<void> {
    for (const id of ids) await this.delivery.deliver({ method: 'DELETE', url: this.deleteUrl(id) });
  }

  put(url: string, document: XmlElement): Promise<void> {
    const headers = { 'Content-Type': 'application/xml; charset=UTF-8' };
    return this.delivery.deliver({ method: 'PUT', url, headers, body: toXmlDocument(document) });
  }

  recordOf({ id, vesselName, mmsi, policy, positions }: Track): XmlElement {
    return positionRecord({
      id,
      markings: this.markingsOf(policy),
      vessel: { VesselName: vesselName, VesselMMSIText: mmsi },
      positions: this.pointsOf(positions),
    });
  }

  markingsOf(policy: Policy): Markings {
    return { ...policy, nations: policy.nations.join(' ') };
  }

  pointsOf(fixes: Fix[]): Position[] {
    // Unlike a counter, this stays unique after a restart. A gml:id cannot start with a digit.
    return fixes.map((fix) => ({ ...fix, id: `p-${randomUUID()}` }));
  }

  isValid(record: XmlElement): boolean {
    return validateXml(toXml(record), loadSchema(schemaPath('mise/position.xsd'))).problems.length === 0;
  }

  batchSize(): number {
    return 250;
  }

  recordsetOf(records: XmlElement[]): XmlElement {
    return recordset(records);
  }

  updateOf(fixes: Fix[]): XmlElement {
    return positionRecord({ positions: this.pointsOf(fixes) });
  }

  publishUrl(scope?: Scope): string {
    if (!scope) return 'publish/pos/';
    const { name, indicator, releasable, nations } = scope;
    const query = {
      Scope: name,
      DataAttribute: indicator,
      Releasable: releasable ? 'T' : 'F',
      Nation: nations.join(),
    };
    return `publish/pos/?${new URLSearchParams(query)}`;
  }

  updateUrl(id: string): string {
    const { entityId = '' } = this.job.settings;
    return `update/pos/?${new URLSearchParams({ entityid: entityId, recordid: id })}`;
  }

  deleteUrl(id: string): string {
    return `publish/pos/${encodeURIComponent(id)}`;
  }
}
