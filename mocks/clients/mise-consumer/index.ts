/** A MISE consumer: it searches and retrieves within one session. */
import type { Step } from '../../../fixtures/mise/query-task.js';
import { defineClient } from '../definition.js';
import { Http } from '../http.js';
import { Retrieving } from './reference/retrieving.js';
import { Searching } from './reference/searching.js';
import { Session } from './reference/session.js';
import { Tasks } from './reference/tasks.js';

export const client = defineClient<{ steps: Step[] }>({
  reference(job, parts) {
    const http = parts.add(new Http(job));
    const session = parts.add(new Session(job, http));
    const searching = parts.add(new Searching(session));
    const retrieving = parts.add(new Retrieving(job, session));
    const tasks = parts.add(new Tasks(job, searching, retrieving));
    return () => tasks.perform();
  },
  variants: async () => (await import('./variants.js')).variants,
});
