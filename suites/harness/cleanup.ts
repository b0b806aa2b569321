import pLimit from 'p-limit';
import { messageOf } from '../../formats/errors.js';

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

  /** Undoes everything, newest first. One failure does not stop the rest. */
  async run(): Promise<Leftover[]> {
    const leftovers = this.unavoidable.splice(0);
    for (let group = this.groups.pop(); group; group = this.groups.pop()) {
      await pLimit(AT_ONCE).map(group, async ({ what, remove }) => {
        try {
          await remove();
        } catch (error) {
          leftovers.push({ what, reason: messageOf(error) });
        }
      });
    }
    return leftovers;
  }
}
