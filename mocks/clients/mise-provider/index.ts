/** A MISE provider: it mirrors each change of its store to the MISE. */
import type { Step } from '../../../fixtures/mise/publish-task.js';
import { defineClient, type ClientParts, type Job } from '../definition.js';
import { http, type HttpParts } from '../http.js';
import { delivery, type DeliveryParts } from './reference/delivery.js';
import { publishing, type PublishingParts } from './reference/publishing.js';
import { versionWatch, type VersionParts } from './reference/version.js';

export interface Parts extends ClientParts, HttpParts, DeliveryParts, VersionParts, PublishingParts {
  carryOut(step: Step): Promise<void>;
}

function reference(job: Job<{ steps: Step[] }>, live: Parts): Parts {
  return {
    ...http(job, live),
    ...delivery(job, live),
    ...versionWatch(live),
    ...publishing(job, live),

    async perform() {
      for (const step of job.data.steps) await live.carryOut(step);
      return {};
    },

    async carryOut(step) {
      await live.confirmVersion(Date.parse(step.at));
      if (step.action === 'save') await live.publish(step.records, step.scope);
      else if (step.action === 'add-positions') await live.addPositions(step.id, step.positions);
      else await live.remove(step.ids);
    },
  };
}

export const client = defineClient({
  reference,
  variants: async () => [...(await import('./faults/requests.js')).faults, ...(await import('./dialects.js')).dialects],
});
