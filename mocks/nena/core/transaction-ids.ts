import type { Transaction } from './model.js';

export class TransactionIds {
  /** The identifier that clients see. */
  idOf({ number }: Pick<Transaction, 'number'>): string {
    return String(number);
  }
}
