/** A reference SI client. A notification only wakes it: what to apply, and in which order, comes from the server's list. */
import { Agent } from 'node:https';
import { defineClient, type ClientDefinition, type ClientParts, type Job } from '../definition.js';
import { http, type HttpParts } from '../http.js';
import { api, type ApiParts, type Transaction } from './reference/api.js';
import { copy, type CopyParts } from './reference/copy.js';
import { endpoint, type EndpointParts } from './reference/endpoint.js';

export interface Task {
  after: string | null;
  /** Only for `follow`. */
  until?: string;
}

/** Where the client stands. A real one keeps this in the same database transaction as its copy. */
export interface Place {
  last: string | null;
  subscriberId?: string;
}

interface SyncParts extends ClientParts {
  /** The transactions to apply next, oldest first. */
  pending(place: Place): Promise<Transaction[]>;
  isGap(transaction: Transaction): boolean;
  /** Downloads, applies and commits one transaction. */
  take(id: string, place: Place): Promise<void>;
  catchUp(place: Place): Promise<void>;
  /** Fills an empty copy. */
  load(place: Place): Promise<void>;
}

export type Parts = HttpParts & ApiParts & CopyParts & EndpointParts & SyncParts;

function sync({ profile, task, data }: Job<Task>, live: Parts): SyncParts {
  return {
    pending: async ({ last }) => (await live.transactionsAfter(last)).filter((each) => !live.isGap(each)),

    isGap: ({ operationsCount }) => operationsCount === 0,

    async take(id, place) {
      await live.apply(await live.download(id), id);
      place.last = id;
      if (place.subscriberId) await live.commit(place.subscriberId, id);
    },

    async catchUp(place) {
      for (const { id } of await live.pending(place)) await live.take(id, place);
    },

    // A snapshot names no transaction. With the list read first, the worst case is that one is applied twice.
    async load(place) {
      if (profile !== 'prose') return;
      const newest = (await live.transactionsAfter(null)).at(-1);
      await live.apply(await live.snapshot());
      place.last = newest?.id ?? null;
    },

    async perform() {
      const place: Place = { last: data.after };
      // Subscribing comes first, so that nothing falls between catching up and the first notification.
      if (task === 'follow') place.subscriberId = await live.subscribe(await live.listen());
      if (place.last === null) await live.load(place);
      await live.catchUp(place);
      while (task === 'follow' && place.last !== data.until) {
        await live.notified();
        await live.catchUp(place);
      }
      return live.report();
    },
  };
}

/** A handshake for each request would be most of the work. */
function keptAlive({ signal }: Job, parts: HttpParts): HttpParts {
  const agent = new Agent({ keepAlive: true });
  signal.addEventListener('abort', () => agent.destroy());
  return { ...parts, tlsOptions: () => ({ ...parts.tlsOptions(), agent }) };
}

export const client: ClientDefinition = defineClient<Parts, Task>({
  reference: (job, live) => ({
    ...keptAlive(job, http(job, live)),
    ...api(job, live),
    ...copy(live),
    ...endpoint(job, live),
    ...sync(job, live),
  }),
  variants: async () => [
    ...(await import('./faults/transactions.js')).faults,
    ...(await import('./dialects.js')).dialects,
  ],
});
