import { SECOND } from '../../../../formats/time.js';
import type { MockContext } from '../../../host/definition.js';
import type { Ledger } from '../../core/ledger.js';
import { operationsIn, type Call, type Operate, type Transaction } from './model.js';
import type { Parts } from '../../parts.js';
import { refuse, type Reason } from './refusal.js';

export interface HistoryParts extends Record<'transactions' | 'since', Operate> {
  /** Oldest first. */
  log(): readonly Transaction[];
  idOf(transaction: Transaction): string;
  /** The transaction with that id, or a refusal for that reason. */
  findTransaction(id: string, reason: Reason): Transaction;
  /** The Transaction object. */
  describe(transaction: Transaction): Record<string, unknown>;
  after(transaction: Transaction): readonly Transaction[];
  within(seconds: number): readonly Transaction[];
  listTransactions(call: Call, transactions: readonly Transaction[]): Response;
}

/** Formatting dates would be most of the work of a page. A transaction's time changes only when the clock goes back. */
const dates = new WeakMap<Transaction, { at: number; text: string }>();

function dateOf(transaction: Transaction): string {
  const { at } = transaction;
  let date = dates.get(transaction);
  if (date?.at !== at) dates.set(transaction, (date = { at, text: new Date(at).toISOString() }));
  return date.text;
}

export function history({ profile, clock }: MockContext, live: Parts, ledger: Ledger): HistoryParts {
  return {
    log: () => ledger.log,

    idOf: ({ number }) => String(number),

    findTransaction: (id, reason) =>
      live.log().findLast((each) => live.idOf(each) === id) ??
      refuse(reason, `There is no transaction ${JSON.stringify(id)}.`),

    describe: (transaction) => ({
      id: live.idOf(transaction),
      transactionDate: dateOf(transaction),
      ...(profile === 'prose' ? { operationsCount: operationsIn(transaction) } : { modifiedItems: transaction.items }),
    }),

    after: ({ number }) => live.log().filter((each) => each.number > number),

    within(seconds) {
      const earliest = clock.now() - seconds * SECOND;
      return live.log().filter(({ at }) => at >= earliest);
    },

    listTransactions: (call, transactions) =>
      live.list(call, 'transactions', transactions, (each) => live.describe(each)),

    transactions: (call) => live.listTransactions(call, live.log()),

    since(call) {
      const later =
        profile === 'prose'
          ? live.after(live.findTransaction(live.required(call, 'transactionId'), 'not-found'))
          : live.within(live.integer(live.required(call, 'timeLapse'), 'timeLapse', 0));
      return live.listTransactions(call, later);
    },
  };
}
