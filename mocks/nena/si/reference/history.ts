import { SECOND } from '../../../../formats/time.js';
import type { MockContext } from '../../../host/definition.js';
import type { Ledger } from '../../core/ledger.js';
import { operationsIn, type Transaction } from '../../core/model.js';
import type { TransactionIds } from '../../core/transaction-ids.js';
import type { Call } from './model.js';
import type { Parameters } from './parameters.js';
import { refuse, type Reason } from './refusal.js';

/** Formatting dates would be most of the work of a page. A transaction's time changes only when the clock goes back. */
const dates = new WeakMap<Transaction, { at: number; text: string }>();

function dateOf(transaction: Transaction): string {
  const { at } = transaction;
  let date = dates.get(transaction);
  if (date?.at !== at) dates.set(transaction, (date = { at, text: new Date(at).toISOString() }));
  return date.text;
}

export class History {
  constructor(
    private readonly context: MockContext,
    private readonly ledger: Ledger,
    private readonly ids: TransactionIds,
    private readonly parameters: Parameters,
  ) {}

  /** Oldest first. */
  log(): readonly Transaction[] {
    return this.ledger.log;
  }

  /** Whether the sample history skips an identifier. */
  samplesHaveGap(): boolean {
    return this.context.profile === 'prose';
  }

  /** The transaction with that id, or a refusal for that reason. */
  findTransaction(id: string, reason: Reason): Transaction {
    return (
      this.log().findLast((each) => this.ids.idOf(each) === id) ??
      refuse(reason, `There is no transaction ${JSON.stringify(id)}.`)
    );
  }

  /** The Transaction object. */
  describe(transaction: Transaction): Record<string, unknown> {
    return {
      id: this.ids.idOf(transaction),
      transactionDate: dateOf(transaction),
      ...(this.context.profile === 'prose'
        ? { operationsCount: operationsIn(transaction) }
        : { modifiedItems: transaction.items }),
    };
  }

  after({ number }: Transaction): readonly Transaction[] {
    return this.log().filter((each) => each.number > number);
  }

  within(seconds: number): readonly Transaction[] {
    const earliest = this.context.clock.now() - seconds * SECOND;
    return this.log().filter(({ at }) => at >= earliest);
  }

  listTransactions(call: Call, transactions: readonly Transaction[]): Response {
    return this.parameters.list(call, 'transactions', transactions, (each) => this.describe(each));
  }

  transactions(call: Call): Response {
    return this.listTransactions(call, this.log());
  }

  since(call: Call): Response {
    const later =
      this.context.profile === 'prose'
        ? this.after(this.findTransaction(this.parameters.required(call, 'transactionId'), 'not-found'))
        : this.within(this.parameters.integer(this.parameters.required(call, 'timeLapse'), 'timeLapse', 0));
    return this.listTransactions(call, later);
  }
}
