/** A reference SI client. A notification only wakes it: what to apply, and in which order, comes from the server's list. */
import { defineClient } from '../definition.js';
import { Api } from './reference/api.js';
import { Copy } from './reference/copy.js';
import { Endpoint } from './reference/endpoint.js';
import { KeepAliveHttp } from './reference/keep-alive.js';
import { Tasks, type Task } from './reference/tasks.js';

export const client = defineClient<Task>({
  reference(job, parts) {
    const http = parts.add(new KeepAliveHttp(job));
    const api = parts.add(new Api(job, http));
    const copy = parts.add(new Copy());
    const endpoint = parts.add(new Endpoint(job));
    const tasks = parts.add(new Tasks(job, api, copy, endpoint));
    return () => tasks.perform();
  },
  variants: async () => (await import('./variants.js')).variants,
});
