/** A page is named by a position in the log, so a link leads to the same entries whatever is added meanwhile. */
import type { Heading, Ledger, LoggedChange } from '../core/ledger.js';
import type { Parts } from '../parts.js';

export interface Cursor {
  heading: Heading;
  position: number;
}

export interface FeedPage {
  changes: LoggedChange[];
  /** By link relation. */
  links: Record<string, Cursor | undefined>;
}

export interface PagingParts {
  si1PageSize(): number;
  /** A page's worth of changes, nearest to the cursor first. */
  si1Changes(cursor: Cursor): LoggedChange[];
  /** Newest first. With no cursor it is the head of the feed. */
  si1Page(cursor?: Cursor): FeedPage;
}

const PAGE_SIZE = 100;
/** A page ends early once its geometries are this large. */
const PAGE_BYTES = 512 * 1024;

export const START: Cursor = { heading: 'after', position: 0 };

export function paging(ledger: Ledger, live: Parts): PagingParts {
  return {
    si1PageSize: () => PAGE_SIZE,

    si1Changes({ position, heading }) {
      const changes: LoggedChange[] = [];
      let bytes = 0;
      for (const change of ledger.changesFrom(position, heading)) {
        bytes += change.geometry?.length ?? 0;
        if (changes.push(change) >= live.si1PageSize() || bytes > PAGE_BYTES) break;
      }
      return changes;
    },

    si1Page(cursor) {
      const last = ledger.lastPosition;
      const changes = live.si1Changes(cursor ?? { heading: 'before', position: last + 1 });
      if (cursor?.heading === 'after') changes.reverse();
      const [newest, oldest] = [changes[0]?.position ?? last, changes.at(-1)?.position ?? 0];
      return {
        changes,
        links: {
          previous: newest < last ? { heading: 'after', position: newest } : undefined,
          next: oldest > 1 ? { heading: 'before', position: oldest } : undefined,
          last: START,
        },
      };
    },
  };
}
