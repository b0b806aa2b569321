/** A MISE consumer: it searches and retrieves within one session. */
import type { Found, Step } from '../../../fixtures/mise/query-task.js';
import { defineClient, type ClientParts, type Job } from '../definition.js';
import { http, type HttpParts } from '../http.js';
import { retrieving, type RetrievingParts } from './reference/retrieving.js';
import { searching, type SearchingParts } from './reference/searching.js';
import { session, type SessionParts } from './reference/session.js';

export interface Parts extends ClientParts, HttpParts, SessionParts, SearchingParts, RetrievingParts {
  carryOut(step: Step): Promise<Partial<Found>[]>;
}

function reference(job: Job<{ steps: Step[] }>, live: Parts): Parts {
  return {
    ...http(job, live),
    ...session(job, live),
    ...searching(live),
    ...retrieving(job, live),

    async perform() {
      const results: Partial<Found>[][] = [];
      for (const step of job.data.steps) results.push(await live.carryOut(step));
      return { results };
    },

    async carryOut(step) {
      if (step.action === 'retrieve') return live.retrieve(live.addressOf(step));
      const entries = await live.search(step);
      return step.retrieveEach ? live.retrieveEach(entries, step.scope) : entries.map(({ found }) => found);
    },
  };
}

export const client = defineClient({
  reference,
  variants: async () => [...(await import('./faults.js')).faults, ...(await import('./dialects.js')).dialects],
});
