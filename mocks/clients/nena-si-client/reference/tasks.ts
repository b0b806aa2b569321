/** Keeps the copy in step with the server's list of transactions. */
import type { Job } from '../../definition.js';
import type { Api, Transaction } from './api.js';
import type { Copy } from './copy.js';
import type { Endpoint } from './endpoint.js';

export interface Task {
  after: string | null;
  /** Only for `follow`. */
  until?: string;
}

/** Where the client stands. A real one keeps this in the same database transaction as its copy. */
export interface Progress {
  last: string | null;
  subscriberId?: string;
}

export class Tasks {
  constructor(
    private readonly job: Job<Task>,
    private readonly api: Api,
    private readonly copy: Copy,
    private readonly endpoint: Endpoint,
  ) {}

  /** The transactions to apply next, oldest first. */
  async pending({ last }: Progress): Promise<Transaction[]> {
    return (await this.api.transactionsAfter(last)).filter((each) => !this.isGap(each));
  }

  isGap({ operationsCount }: Transaction): boolean {
    return operationsCount === 0;
  }

  /** Downloads, applies and commits one transaction. */
  async take(id: string, progress: Progress): Promise<void> {
    await this.copy.apply(await this.api.download(id), id);
    progress.last = id;
    if (progress.subscriberId) await this.api.commit(progress.subscriberId, id);
  }

  async catchUp(progress: Progress): Promise<void> {
    for (const { id } of await this.pending(progress)) await this.take(id, progress);
  }

  /** Fills an empty copy. */
  async load(progress: Progress): Promise<void> {
    // A snapshot names no transaction. With the list read first, the worst case is that one is applied twice.
    if (this.job.profile !== 'prose') return;
    const newest = (await this.api.transactionsAfter(null)).at(-1);
    await this.copy.apply(await this.api.snapshot());
    progress.last = newest?.id ?? null;
  }

  async perform(): Promise<object> {
    const { task, data } = this.job;
    const progress: Progress = { last: data.after };
    // Subscribing comes first, so that nothing falls between catching up and the first notification.
    if (task === 'follow') progress.subscriberId = await this.api.subscribe(await this.endpoint.listen());
    if (progress.last === null) await this.load(progress);
    await this.catchUp(progress);
    while (task === 'follow' && progress.last !== data.until) {
      await this.endpoint.notified();
      await this.catchUp(progress);
    }
    return this.copy.report();
  }
}
