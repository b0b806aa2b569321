import type { MockContext } from '../../../host/definition.js';
import type { Transaction } from '../../core/model.js';
import type { History } from './history.js';
import type { Call, Format, Parcel } from './model.js';
import { GEOPACKAGE, NO_CODING } from './offers.js';
import type { Offers } from './offers.js';
import type { Packaging } from './packaging.js';
import type { Parameters } from './parameters.js';
import { refuse } from './refusal.js';
import type { Replies } from './replies.js';
import type { Sending } from './sending.js';

export class Exporting {
  constructor(
    private readonly context: MockContext,
    private readonly history: History,
    private readonly offers: Offers,
    private readonly packaging: Packaging,
    private readonly parameters: Parameters,
    private readonly replies: Replies,
    private readonly sending: Sending,
  ) {}

  /** The transactions that a transactionIdsList names, each once and in their order. */
  select(list: string): readonly Transaction[] {
    const terms = list.split(';').map((term) => term.split(':'));
    if (terms.length > this.context.limits.listLength) {
      refuse(
        'over-limit',
        `transactionIdsList has more than ${this.context.limits.listLength} items (the limit listLength).`,
      );
    }
    if (terms.some((ends) => ends.length > 2 || ends.includes(''))) {
      refuse(
        'bad-parameter',
        'transactionIdsList must be identifiers and ranges between semicolons, such as 95;97:99.',
      );
    }
    const chosen = new Set<Transaction>();
    for (const [first = '', last] of terms) {
      for (const each of last ? this.range(this.#known(first), this.#known(last)) : [this.#known(first)])
        chosen.add(each);
    }
    return [...chosen].sort((a, b) => a.number - b.number);
  }

  /** From the first to the last, with both. */
  // Taken from the log and never counted out, so a vast range costs nothing.
  range(first: Transaction, last: Transaction): readonly Transaction[] {
    if (first.number > last.number)
      refuse('bad-parameter', 'A range in transactionIdsList must not end before it starts.');
    return this.history.log().filter(({ number }) => number >= first.number && number <= last.number);
  }

  /** One package for each transaction, in one file. */
  packagesOf(transactions: readonly Transaction[], format: Format): Parcel {
    if (transactions.length > this.context.limits.rangeLength) {
      refuse(
        'over-limit',
        `That is more than ${this.context.limits.rangeLength} transactions in one export (the limit rangeLength).`,
      );
    }
    return this.sending.bundle(transactions.map((each) => this.packaging.deltaPackage(each, format)));
  }

  /** The coding that a call asks for, if it may ask for none. */
  codingOf({ query }: Call): string {
    const name = query.get('transferCoding');
    return name === null ? NO_CODING : this.offers.findCoding(name);
  }

  transaction(call: Call): Response | Promise<Response> {
    const transaction = this.history.findTransaction(call.pathId, 'not-found');
    if (this.context.profile !== 'prose') return this.replies.json(this.history.describe(transaction), call);
    return this.sending.send(this.packaging.deltaPackage(transaction, GEOPACKAGE), this.codingOf(call), call);
  }

  details(call: Call): Response | Promise<Response> {
    const [list, format, coding] = [
      this.parameters.required(call, 'transactionIdsList'),
      this.#formatOf(call),
      this.codingOf(call),
    ];
    return this.sending.send(this.packagesOf(this.select(list), format), coding, call);
  }

  snapshot(call: Call): Response | Promise<Response> {
    const [format, coding] = [
      this.#formatOf(call),
      this.offers.findCoding(this.parameters.required(call, 'transferCoding')),
    ];
    return this.sending.send(
      this.packaging.snapshotPackage(this.history.log().at(-1)?.number ?? 0, format),
      coding,
      call,
    );
  }

  export(call: Call): Response | Promise<Response> {
    const [id, format] = [this.parameters.required(call, 'transactionId'), this.#formatOf(call)];
    return this.sending.send(this.packagesOf([this.#known(id)], format), NO_CODING, call);
  }

  exportFrom(call: Call): Response | Promise<Response> {
    const [id, format] = [this.parameters.required(call, 'transactionId'), this.#formatOf(call)];
    const first = this.#known(id);
    return this.sending.send(this.packagesOf([first, ...this.history.after(first)], format), NO_CODING, call);
  }

  #known(id: string): Transaction {
    return this.history.findTransaction(id, 'unknown-transaction');
  }

  #formatOf(call: Call): Format {
    return this.offers.findFormat(this.parameters.required(call, 'formatName'));
  }
}
