/** A consumer of an S-124 service. Start with reference/tasks.ts; wire.ts has the cookies and the messages. */
import { defineClient } from '../definition.js';
import { Http } from '../http.js';
import { Tasks, type Data } from './reference/tasks.js';
import { Wire } from './reference/wire.js';

export const client = defineClient<Data>({
  reference(job, parts) {
    const http = parts.add(new Http(job));
    const wire = parts.add(new Wire(job, http));
    const tasks = parts.add(new Tasks(job, wire));
    return () => tasks.perform();
  },
  variants: async () => (await import('./variants.js')).variants,
});
