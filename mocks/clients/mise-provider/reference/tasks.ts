import type { Step } from '../../../../fixtures/mise/publish-task.js';
import type { Job } from '../../definition.js';
import type { Publishing } from './publishing.js';
import type { VersionWatch } from './version.js';

/** Carries out the task's steps in order. */
export class Tasks {
  constructor(
    private readonly job: Job<{ steps: Step[] }>,
    private readonly versionWatch: VersionWatch,
    private readonly publishing: Publishing,
  ) {}

  async perform(): Promise<object> {
    for (const step of this.job.data.steps) await this.carryOut(step);
    return {};
  }

  async carryOut(step: Step): Promise<void> {
    await this.versionWatch.confirmVersion(Date.parse(step.at));
    if (step.action === 'save') await this.publishing.publish(step.records, step.scope);
    else if (step.action === 'add-positions') await this.publishing.addPositions(step.id, step.positions);
    else await this.publishing.remove(step.ids);
  }
}
