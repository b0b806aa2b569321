import type { MockContext } from '../../../host/definition.js';
import { status } from '../../../host/responses.js';
import { isGap, type Operate, type Subscriber, type Transaction } from './model.js';
import type { Parts } from '../../parts.js';

export interface CommittingParts extends Record<'commit' | 'committed' | 'notCommitted', Operate> {
  recordCommit(subscriber: Subscriber, transaction: Transaction): void;
  /** The numbers of the transactions, in the order in which they were committed. */
  commitsOf(subscriber: Subscriber): Set<number>;
  committedBy(subscriber: Subscriber): readonly Transaction[];
  outstandingFor(subscriber: Subscriber): readonly Transaction[];
}

export function committing({ store }: MockContext, live: Parts): CommittingParts {
  return {
    recordCommit: ({ id }, { number }) => void store.run('INSERT OR IGNORE INTO commits VALUES (?, ?)', id, number),

    commitsOf({ id }) {
      const rows = store.all<{ number: number }>('SELECT number FROM commits WHERE subscriber = ? ORDER BY rowid', id);
      return new Set(rows.map(({ number }) => number));
    },

    committedBy(subscriber) {
      const commits = live.commitsOf(subscriber);
      return live.log().filter(({ number }) => commits.has(number));
    },

    // A client ignores a gap, so one would stay outstanding for ever.
    outstandingFor(subscriber) {
      const commits = live.commitsOf(subscriber);
      return live.log().filter((each) => !commits.has(each.number) && !isGap(each));
    },

    commit(call) {
      const id = live.required(call, 'transactionId');
      live.recordCommit(live.findSubscriber(call), live.findTransaction(id, 'unknown-transaction'));
      return status(200);
    },

    committed: (call) => live.listTransactions(call, live.committedBy(live.findSubscriber(call))),

    notCommitted: (call) => live.listTransactions(call, live.outstandingFor(live.findSubscriber(call))),
  };
}
