import type { Found, Step } from '../../../../fixtures/mise/query-task.js';
import type { Job } from '../../definition.js';
import type { Retrieving } from './retrieving.js';
import type { Searching } from './searching.js';

/** Carries out the task's steps in order. */
export class Tasks {
  constructor(
    private readonly job: Job<{ steps: Step[] }>,
    private readonly searching: Searching,
    private readonly retrieving: Retrieving,
  ) {}

  async perform(): Promise<object> {
    const results: Partial<Found>[][] = [];
    for (const step of this.job.data.steps) results.push(await this.carryOut(step));
    return { results };
  }

  async carryOut(step: Step): Promise<Partial<Found>[]> {
    if (step.action === 'retrieve') return this.retrieving.retrieve(this.retrieving.addressOf(step));
    const entries = await this.searching.search(step);
    return step.retrieveEach ? this.retrieving.retrieveEach(entries, step.scope) : entries.map(({ found }) => found);
  }
}
