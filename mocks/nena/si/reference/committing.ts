import type { MockContext } from '../../../host/definition.js';
import { status } from '../../../host/responses.js';
import type { Transaction } from '../../core/model.js';
import type { History } from './history.js';
import { isGap, type Call, type Subscriber } from './model.js';
import type { Parameters } from './parameters.js';
import type { Subscribing } from './subscribing.js';

export class Committing {
  constructor(
    private readonly context: MockContext,
    private readonly history: History,
    private readonly parameters: Parameters,
    private readonly subscribing: Subscribing,
  ) {}

  recordCommit({ id }: Subscriber, { number }: Transaction): void {
    this.context.store.run('INSERT OR IGNORE INTO commits VALUES (?, ?)', id, number);
  }

  /** The numbers of the transactions, in the order in which they were committed. */
  commitsOf({ id }: Subscriber): Set<number> {
    const rows = this.context.store.all<{ number: number }>(
      'SELECT number FROM commits WHERE subscriber = ? ORDER BY rowid',
      id,
    );
    return new Set(rows.map(({ number }) => number));
  }

  committedBy(subscriber: Subscriber): readonly Transaction[] {
    const commits = this.commitsOf(subscriber);
    return this.history.log().filter(({ number }) => commits.has(number));
  }

  // A client ignores a gap, so one would stay outstanding for ever.
  outstandingFor(subscriber: Subscriber): readonly Transaction[] {
    const commits = this.commitsOf(subscriber);
    return this.history.log().filter((each) => !commits.has(each.number) && !isGap(each));
  }

  commit(call: Call): Response | Promise<Response> {
    const id = this.parameters.required(call, 'transactionId');
    this.recordCommit(this.subscribing.findSubscriber(call), this.history.findTransaction(id, 'unknown-transaction'));
    return status(200);
  }

  committed(call: Call): Response {
    return this.history.listTransactions(call, this.committedBy(this.subscribing.findSubscriber(call)));
  }

  notCommitted(call: Call): Response {
    return this.history.listTransactions(call, this.outstandingFor(this.subscribing.findSubscriber(call)));
  }
}
