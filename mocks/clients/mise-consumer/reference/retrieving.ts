/** Retrieves whole records. */
import type { Found, RecordKey } from '../../../../fixtures/mise/query-task.js';
import { MISE } from '../../../../formats/mise/namespaces.js';
import type { Job } from '../../definition.js';
import type { Parts } from '../index.js';
import type { Entry } from './searching.js';
import { documentOf } from './session.js';

export interface RetrievingParts {
  addressOf(key: RecordKey): string;
  /** The record, or nothing if it has gone. */
  retrieve(address: string, scope?: string): Promise<Partial<Found>[]>;
  retrieveEach(entries: Entry[], scope?: string): Promise<Partial<Found>[]>;
  isGone(status: number): boolean;
}

export function retrieving({ root }: Job, live: Parts): RetrievingParts {
  return {
    addressOf: ({ type, entityId, recordId }) =>
      `retrieve/${type}?entityid=${encodeURIComponent(entityId)}&recordid=${encodeURIComponent(recordId)}`,

    async retrieve(address, scope) {
      const url = new URL(address, root);
      if (scope) url.searchParams.set('Scope', scope);
      const answer = await live.get(url);
      if (live.isGone(answer.status)) return [];
      const record = documentOf(answer);
      return [{ recordId: record.textOf('mda:RecordIDURI', MISE), vesselName: record.textOf('//m:VesselName', MISE) }];
    },

    async retrieveEach(entries, scope) {
      const found: Partial<Found>[] = [];
      for (const { link } of entries) found.push(...(await live.retrieve(link, scope)));
      return found;
    },

    isGone: (status) => status === 404,
  };
}
