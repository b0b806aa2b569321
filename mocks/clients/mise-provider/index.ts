/** A MISE provider: it mirrors each change of its store to the MISE. */
import type { Step } from '../../../fixtures/mise/publish-task.js';
import { defineClient } from '../definition.js';
import { Http } from '../http.js';
import { Delivery } from './reference/delivery.js';
import { Publishing } from './reference/publishing.js';
import { Tasks } from './reference/tasks.js';
import { VersionWatch } from './reference/version.js';

export const client = defineClient<{ steps: Step[] }>({
  reference(job, parts) {
    const http = parts.add(new Http(job));
    const delivery = parts.add(new Delivery(job, http));
    const versionWatch = parts.add(new VersionWatch(delivery));
    const publishing = parts.add(new Publishing(job, delivery));
    const tasks = parts.add(new Tasks(job, versionWatch, publishing));
    return () => tasks.perform();
  },
  variants: async () => (await import('./variants.js')).variants,
});
