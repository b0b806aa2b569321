import type { MockContext } from '../../../host/definition.js';
import type { Call, Format, Operate, Parcel, Transaction } from './model.js';
import { GEOPACKAGE, NO_CODING } from './offers.js';
import type { Parts } from '../../parts.js';
import { refuse } from './refusal.js';

export interface ExportingParts extends Record<
  'transaction' | 'details' | 'snapshot' | 'export' | 'exportFrom',
  Operate
> {
  /** The transactions that a transactionIdsList names, each once and in their order. */
  select(list: string): readonly Transaction[];
  /** From the first to the last, with both. */
  range(first: Transaction, last: Transaction): readonly Transaction[];
  /** One package for each transaction, in one file. */
  packagesOf(transactions: readonly Transaction[], format: Format): Parcel;
  /** The coding that a call asks for, if it may ask for none. */
  codingOf(call: Call): string;
}

export function exporting({ profile, limits }: MockContext, live: Parts): ExportingParts {
  const known = (id: string): Transaction => live.findTransaction(id, 'unknown-transaction');
  const formatOf = (call: Call): Format => live.findFormat(live.required(call, 'formatName'));

  return {
    select(list) {
      const terms = list.split(';').map((term) => term.split(':'));
      if (terms.length > limits.listLength) {
        refuse('over-limit', `transactionIdsList has more than ${limits.listLength} items (the limit listLength).`);
      }
      if (terms.some((ends) => ends.length > 2 || ends.includes(''))) {
        refuse(
          'bad-parameter',
          'transactionIdsList must be identifiers and ranges between semicolons, such as 95;97:99.',
        );
      }
      const chosen = new Set<Transaction>();
      for (const [first = '', last] of terms) {
        for (const each of last ? live.range(known(first), known(last)) : [known(first)]) chosen.add(each);
      }
      return [...chosen].sort((a, b) => a.number - b.number);
    },

    // Taken from the log and never counted out, so a vast range costs nothing.
    range(first, last) {
      if (first.number > last.number)
        refuse('bad-parameter', 'A range in transactionIdsList must not end before it starts.');
      return live.log().filter(({ number }) => number >= first.number && number <= last.number);
    },

    packagesOf(transactions, format) {
      if (transactions.length > limits.rangeLength) {
        refuse(
          'over-limit',
          `That is more than ${limits.rangeLength} transactions in one export (the limit rangeLength).`,
        );
      }
      return live.bundle(transactions.map((each) => live.deltaPackage(each, format)));
    },

    codingOf({ query }) {
      const name = query.get('transferCoding');
      return name === null ? NO_CODING : live.findCoding(name);
    },

    transaction(call) {
      const transaction = live.findTransaction(call.pathId, 'not-found');
      if (profile !== 'prose') return live.json(live.describe(transaction), call);
      return live.send(live.deltaPackage(transaction, GEOPACKAGE), live.codingOf(call), call);
    },

    details(call) {
      const [list, format, coding] = [live.required(call, 'transactionIdsList'), formatOf(call), live.codingOf(call)];
      return live.send(live.packagesOf(live.select(list), format), coding, call);
    },

    snapshot(call) {
      const [format, coding] = [formatOf(call), live.findCoding(live.required(call, 'transferCoding'))];
      return live.send(live.snapshotPackage(live.log().at(-1)?.number ?? 0, format), coding, call);
    },

    export(call) {
      const [id, format] = [live.required(call, 'transactionId'), formatOf(call)];
      return live.send(live.packagesOf([known(id)], format), NO_CODING, call);
    },

    exportFrom(call) {
      const [id, format] = [live.required(call, 'transactionId'), formatOf(call)];
      const first = known(id);
      return live.send(live.packagesOf([first, ...live.after(first)], format), NO_CODING, call);
    },
  };
}
