import { HOUR, SECOND } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { fault, onTransaction, openapi, prose, refusesWith, unlessRefused } from '../alterations.js';
import { isGap } from '../reference/model.js';

export const historyFaults: Variant[] = [
  fault(
    'transactions-wait-for-a-batch',
    'transactions.near-real-time',
    'Shows a transaction only an hour after it was made.',
    (reference) => ({
      log: () => reference.log().filter(({ at }) => at < Date.now() - HOUR),
    }),
  ),
  fault(
    'ids-pass-through-a-float',
    'ids.unique',
    'Rounds 64-bit identifiers to floats, so that neighbours become one.',
    () => ({
      idOf: ({ number }) => BigInt(2 ** 53 + number).toString(),
    }),
  ),
  fault('ids-wrap-around', 'ids.increasing', 'Starts again from 0 after 99.', () => ({
    idOf: ({ number }) => String(number % 100),
  })),
  fault(
    'list-is-sorted-as-text',
    'ids.increasing',
    'Sorts identifiers as text, so 100 comes before 95.',
    (reference, live) => ({
      transactions: (call) =>
        live.listTransactions(
          call,
          reference.log().toSorted((a, b) => live.idOf(a).localeCompare(live.idOf(b))),
        ),
    }),
  ),
  prose(
    fault('gaps-are-hidden', 'ids.gapless', 'Leaves an unused identifier out of the list.', (reference) => ({
      log: () => reference.log().filter((each) => !isGap(each)),
    })),
  ),
  fault('list-is-newest-first', 'transactions.ordered', 'Lists the newest transaction first.', (_, live) => ({
    transactions: (call) => live.listTransactions(call, live.log().toReversed()),
  })),
  fault(
    'dates-are-local-time',
    'transactions.date',
    'Writes local time, five hours behind, and calls it UTC.',
    onTransaction((_, { at }) => ({ transactionDate: new Date(at - 5 * HOUR).toISOString() })),
  ),
  prose(
    fault(
      'count-is-of-layers',
      'transactions.count',
      'Counts the layers of a transaction instead of its operations.',
      onTransaction((_, { items }) => ({ operationsCount: items.length })),
    ),
  ),
  openapi(
    fault(
      'modified-items-count-once',
      'transactions.count',
      'Counts at most one insert for each layer.',
      onTransaction((_, { items }) => ({
        modifiedItems: items.map((item) => ({ ...item, insertCount: Math.min(item.insertCount, 1) })),
      })),
    ),
  ),

  fault('since-includes-the-transaction', 'since.after-id', 'Lists the given transaction too.', (reference) => ({
    after: (transaction) => [transaction, ...reference.after(transaction)],
  })),
  fault(
    'since-compares-as-text',
    'since.after-id',
    'Compares identifiers as text, so 100 is not after 99.',
    (_, live) => ({
      after: (transaction) => live.log().filter((each) => live.idOf(each) > live.idOf(transaction)),
    }),
  ),
  fault(
    'since-unknown-is-empty',
    'since.404',
    'Answers with an empty list for an unknown transaction.',
    (reference, live) => ({
      since: (call) =>
        unlessRefused(
          () => reference.since(call),
          () => live.listTransactions(call, []),
          'not-found',
        ),
    }),
  ),
  fault('time-lapse-is-milliseconds', 'since.time-lapse', 'Reads timeLapse as milliseconds.', (reference) => ({
    within: (seconds) => reference.within(seconds / SECOND),
  })),
  fault('time-lapse-is-ignored', 'since.time-lapse', 'Lists every transaction whatever the timeLapse.', (_, live) => ({
    within: () => live.log(),
  })),

  ...[prose, openapi].map((profile, index) =>
    profile(
      fault(
        `transaction-${index === 0 ? 'package' : 'object'}-is-the-previous`,
        'transaction.details',
        "Uses a transaction's number as an index from 0, and returns its neighbour.",
        (reference, live) => ({
          transaction(call) {
            const { number } = live.findTransaction(call.pathId, 'not-found');
            const other = live.log().findLast((each) => each.number < number && !isGap(each));
            return reference.transaction({ ...call, pathId: other ? live.idOf(other) : call.pathId });
          },
        }),
      ),
    ),
  ),
  fault(
    'unknown-transaction-is-481',
    'transaction.404',
    'Answers 481 where the table has 404.',
    refusesWith(481, 'not-found'),
  ),
];
