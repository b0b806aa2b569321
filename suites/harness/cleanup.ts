import pLimit from 'p-limit';
import { messageOf } from '../../formats/errors.js';
import { isStall } from './transport/breaker.js';
import { NoResponse } from './transport/failure.js';

/** Something that a run created and could not remove. */
export interface Leftover {
  what: string;
  reason: string;
  /** The specification offers no way to remove it. */
  unavoidable?: true;
}

export interface Removal {
  what: string;
  remove: () => unknown;
}

const AT_ONCE = 8;
const STALLS_TO_GIVE_UP = 8;

/** What a check must undo. Register a removal before sending the request that creates the thing. */
export class Cleanup {
  private readonly groups: Removal[][] = [];
  private readonly unavoidable: Leftover[] = [];

  add(what: string, remove: () => unknown): void {
    this.groups.push([{ what, remove }]);
  }

  /** For things that do not depend on each other, which are removed several at a time. */
  addAll(removals: Removal[]): void {
    this.groups.push(removals);
  }

  cannotRemove(what: string, reason: string): void {
    this.unavoidable.push({ what, reason, unavoidable: true });
  }

  /** Undoes everything, newest first. One failure does not stop the rest, but a run of time-outs ends its group. */
  async run(): Promise<Leftover[]> {
    const leftovers = this.unavoidable.splice(0);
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
          leftovers.push({ what, reason: messageOf(error) });
        }
      });
    }
    return leftovers;
  }
}
