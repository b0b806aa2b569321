/** A page is named by a position in the log, so a link leads to the same entries whatever is added meanwhile. */
import type { Heading, Ledger, LoggedChange } from '../../core/ledger.js';

export interface Cursor {
  heading: Heading;
  position: number;
}

export interface FeedPage {
  changes: LoggedChange[];
  /** By link relation. */
  links: Record<string, Cursor | undefined>;
}

const PAGE_SIZE = 100;
/** A page ends early once its geometries are this large. */
const PAGE_BYTES = 512 * 1024;

export const START: Cursor = { heading: 'after', position: 0 };

export class Paging {
  constructor(private readonly ledger: Ledger) {}

  pageSize(): number {
    return PAGE_SIZE;
  }

  /** A page's worth of changes, nearest to the cursor first. */
  changes({ position, heading }: Cursor): LoggedChange[] {
    const changes: LoggedChange[] = [];
    let bytes = 0;
    for (const change of this.ledger.changesFrom(position, heading)) {
      bytes += change.geometry?.length ?? 0;
      if (changes.push(change) >= this.pageSize() || bytes > PAGE_BYTES) break;
    }
    return changes;
  }

  /** Newest first. With no cursor it is the head of the feed. */
  page(cursor?: Cursor): FeedPage {
    const last = this.ledger.lastPosition;
    const changes = this.changes(cursor ?? { heading: 'before', position: last + 1 });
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
  }
}
