import pLimit from 'p-limit';
import { messageOf } from '../../formats/errors.js';
import { leftoverOf, type Leftover } from './leftover.js';
import { dataToStore, dataToUse } from './record-data.js';
import { appendEntries, newEntry, type Entry } from './record.js';
import type { Session } from './session.js';
import { Interrupted } from './signals.js';
import { isStall } from './transport/breaker.js';
import { NoResponse } from './transport/failure.js';

/**
 * Removes one kind of thing from a target, given only what was written down before the thing was created. The run's own
 * clean-up and `plumbline clean` both use it. So it must be safe to repeat, and content if the thing never came to be.
 */
export interface Remover<Data, Context> {
  /** Permanent, as is the form of `Data`: records on disk name it. */
  kind: string;
  /** `update` replaces the data on disk, for a removal that takes steps which must not be repeated. */
  remove(context: Context, data: Data, update: (data: Data) => void): Promise<unknown>;
  /** Such things do not depend on each other, so several can be removed at a time. */
  independent?: boolean;
}

/** Thrown by a remover which finds that trying again would not help. The thing is listed, and taken off the record. */
export class CannotRemove extends Error {}

/** A line of the clean-up record. */
export interface Recorded<Data> {
  /** Replaces what the remover will be given. */
  update(data: Data): void;
  /** Says that the thing is gone, or was never created. */
  forget(): void;
}

interface Removal {
  what: string;
  remove: () => unknown;
}

const AT_ONCE = 8;
const STALLS_TO_GIVE_UP = 8;

/** What a check must undo. Register each thing before sending the request that creates it. */
export class Cleanup<Context extends { profile: string | undefined }> {
  private readonly context: Context;
  private readonly session: Session;
  private readonly groups: Removal[][] = [];
  private readonly lasting = new Set<Entry>();

  constructor(context: Context, session: Session) {
    this.context = context;
    this.session = session;
  }

  /** For what ends with this process or by itself, such as a socket or a session. It is not written down. */
  add(what: string, remove: () => unknown): void {
    this.groups.push([{ what, remove }]);
  }

  /**
   * Writes down a thing that is about to be created on the target, and has it removed at the end. `inRun` stands in for
   * the remover while this process lives, where it knows a better way, such as a session that is still open.
   */
  record<Data>(what: string, remover: Remover<Data, Context>, data: Data, inRun?: () => unknown): Recorded<Data> {
    const entry = this.entryFor(what, { kind: remover.kind, data });
    this.write([entry]);
    this.groups.push([this.removalOf(entry, remover, inRun)]);
    return this.handleOf(entry);
  }

  /** For things that do not depend on each other, which are removed several at a time. */
  recordAll<Data>(remover: Remover<Data, Context>, things: readonly { what: string; data: Data }[]): Recorded<Data>[] {
    const entries = things.map(({ what, data }) => this.entryFor(what, { kind: remover.kind, data }));
    this.write(entries);
    this.resume(remover, entries);
    return entries.map((entry) => this.handleOf(entry));
  }

  /** Has things removed, several at a time, that are on the record already. */
  resume(remover: Remover<unknown, Context>, entries: readonly Entry[]): void {
    this.groups.push(entries.map((entry) => this.removalOf(entry, remover)));
  }

  /** Writes down a thing that is about to be created and will stay. */
  cannotRemove(what: string, reason: string): Pick<Recorded<never>, 'forget'> {
    const entry = this.entryFor(what, { lasting: reason });
    this.write([entry]);
    this.lasting.add(entry);
    return this.handleOf(entry);
  }

  /** Undoes everything, newest first. One failure does not stop the rest, but a run of time-outs ends its group. */
  async run(): Promise<Leftover[]> {
    const leftovers: Leftover[] = [];
    for (let group = this.groups.pop(); group; group = this.groups.pop()) {
      let stalls: string[] = [];
      await pLimit(AT_ONCE).map(group, async ({ what, remove }) => {
        if (stalls.length >= STALLS_TO_GIVE_UP) {
          leftovers.push({ what, reason: `not tried, since the removals before it failed: ${stalls[0]}` });
          return;
        }
        try {
          await remove();
          stalls = [];
        } catch (error) {
          if (error instanceof NoResponse && isStall(error)) stalls.push(error.message);
          const reason = error instanceof Interrupted ? 'the clean-up was interrupted' : messageOf(error);
          leftovers.push({ what, reason });
        }
      });
    }
    const staying = [...this.lasting].filter(({ removed }) => !removed).map((entry) => leftoverOf(entry, ''));
    this.lasting.clear();
    return [...staying, ...leftovers];
  }

  private entryFor(what: string, how: Pick<Entry, 'kind' | 'data' | 'lasting'>): Entry {
    const { record, redactor } = this.session;
    return newEntry({ suite: record?.suite ?? '', profile: this.context.profile, what: redactor.text(what), ...how });
  }

  private write(entries: readonly Entry[]): void {
    const { record, target } = this.session;
    const stored = entries.map((entry) => ({ ...entry, data: dataToStore(entry.data, target) }));
    if (record && stored.length > 0) appendEntries(record.folder, stored);
  }

  private revise(entry: Entry, changes: Partial<Entry>): void {
    if (!entry.removed) this.write([Object.assign(entry, changes, { revision: entry.revision + 1 })]);
  }

  private handleOf<Data>(entry: Entry): Recorded<Data> {
    return { update: (data) => this.revise(entry, { data }), forget: () => this.revise(entry, { removed: true }) };
  }

  private removalOf(entry: Entry, remover: Remover<unknown, Context>, inRun?: () => unknown): Removal {
    const { update, forget } = this.handleOf(entry);
    const remove = async (): Promise<void> => {
      if (entry.removed) return;
      if (this.session.isHalted()) throw new Interrupted();
      try {
        await (inRun ? inRun() : remover.remove(this.context, dataToUse(entry.data, this.session.target), update));
        forget();
      } catch (error) {
        if (!(error instanceof CannotRemove)) throw error;
        this.revise(entry, { lasting: this.session.redactor.text(error.message) });
        this.lasting.add(entry);
      }
    };
    return { what: entry.what, remove };
  }
}
