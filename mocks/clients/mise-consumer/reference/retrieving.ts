/** Retrieves whole records. */
import type { Found, RecordKey } from '../../../../fixtures/mise/query-task.js';
import { MISE } from '../../../../formats/mise/namespaces.js';
import type { Job } from '../../definition.js';
import type { Entry } from './searching.js';
import { documentOf, type Session } from './session.js';

export class Retrieving {
  constructor(
    private readonly job: Job,
    private readonly session: Session,
  ) {}

  addressOf({ type, entityId, recordId }: RecordKey): string {
    return `retrieve/${type}?entityid=${encodeURIComponent(entityId)}&recordid=${encodeURIComponent(recordId)}`;
  }

  /** The record, or nothing if it has gone. */
  async retrieve(address: string, scope?: string): Promise<Partial<Found>[]> {
    const url = new URL(address, this.job.root);
    if (scope) url.searchParams.set('Scope', scope);
    const answer = await this.session.get(url);
    if (this.isGone(answer.status)) return [];
    const record = documentOf(answer);
    return [{ recordId: record.textOf('mda:RecordIDURI', MISE), vesselName: record.textOf('//m:VesselName', MISE) }];
  }

  async retrieveEach(entries: Entry[], scope?: string): Promise<Partial<Found>[]> {
    const found: Partial<Found>[] = [];
    for (const { link } of entries) found.push(...(await this.retrieve(link, scope)));
    return found;
  }

  isGone(status: number): boolean {
    return status === 404;
  }
}
