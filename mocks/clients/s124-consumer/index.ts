/** A consumer of an S-124 service. Start with tasks.ts; wire.ts has the cookies and the messages. */
import { defineClient } from '../definition.js';
import { http, type HttpParts } from '../http.js';
import { tasks, type Data, type TaskParts } from './reference/tasks.js';
import { wire, type WireParts } from './reference/wire.js';

export type Parts = HttpParts & WireParts & TaskParts;

export const client = defineClient<Parts, Data>({
  reference: (job, live) => ({ ...http(job, live), ...wire(job, live), ...tasks(job, live) }),
  variants: async () => [...(await import('./faults/messages.js')).faults, ...(await import('./dialects.js')).dialects],
});
