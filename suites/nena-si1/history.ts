/** Reads the feed's pages, and works out which way they run. */
import { Blocked, untested, Violation, type Context } from '../harness/index.js';
import { readPage, Withheld, type Entry, type Page } from './pages.js';
import { Replica } from './replica.js';
import { settingsOf } from './settings.js';

export interface History {
  /** In the order of the links. */
  pages: Page[];
  /** In the feed's own order, turned so that the oldest comes first. Each is there once. */
  entries: Entry[];
  /** Whether every page was read. */
  isWhole: boolean;
  /** Whether the newest change is known to be among the entries. */
  isCurrent: boolean;
  /** Why a link could not be followed, or why the links have no end. */
  brokenLink?: { message: string };
  /** Why a page at another origin could not be read without credentials. */
  withheld?: string;
}

const MOST_PAGES = 2000;
/** A filtered feed may have a few empty pages, but one that only counts upwards has no end of them. */
const MOST_IDLE_PAGES = 10;

const keyOf = ({ id, digest }: Entry): string => `${id} ${digest}`;
const onward = ({ links }: Page): string | undefined => links['prev-archive'] ?? links.next;

/** Positive when most steps rise, and negative when most fall. */
const trend = (times: number[]): number =>
  times.reduce((sum, time, index) => sum + (Math.sign(time - (times[index - 1] ?? time)) || 0), 0);

/** For a feed whose times are all the same: insertions tend to come before other changes. */
const stages = (entries: Entry[]): number[] => entries.map(({ actions }) => (actions?.[0]?.kind === 'Insert' ? 0 : 1));

/** Archives run back in time whichever way their entries do, so the two directions are found apart. */
function directions(pages: Page[]): { across: number; within: number } {
  const times = pages.map(({ entries }) => entries.map(({ at }) => at)).filter(({ length }) => length > 0);
  const isArchived = pages.some(({ links }) => links['prev-archive']);
  const across = isArchived ? -1 : trend(times.map((each) => (each[0] ?? 0) + (each.at(-1) ?? 0)));
  const within = times.reduce((sum, each) => sum + trend(each), 0);
  const all = pages.flatMap(({ entries }) => entries);
  const guess = (): number => Math.sign((stages(all).at(-1) ?? 0) - (stages(all)[0] ?? 0));
  return { across: across || within || guess(), within: within || across || guess() };
}

export async function readHistory(context: Context, feedUrl: string): Promise<History> {
  const head = await readPage(context, feedUrl);
  const pages = [head];
  const seen = new Set(head.entries.map(keyOf));
  let brokenLink: History['brokenLink'];
  let withheld: string | undefined;

  /** Returns whether it came to the end. */
  async function follow(linkOf: (page: Page) => string | undefined, add: (page: Page) => void): Promise<boolean> {
    const visited = new Set([feedUrl]);
    for (let page = head, idle = 0, url; (url = linkOf(page));) {
      const link = url;
      const isOver = seen.size >= settingsOf(context).mostEntries || pages.length >= MOST_PAGES;
      if (isOver) return false;
      if (visited.has(link) || idle >= MOST_IDLE_PAGES) {
        // An empty page that names itself is where a client waits for more.
        if (page.entries.length > 0 || link !== page.url)
          brokenLink = { message: `the links never end: ${link} brings nothing new` };
        return true;
      }
      visited.add(link);
      try {
        add((page = await readPage(context, link)));
      } catch (error) {
        if (error instanceof Withheld) withheld = error.message;
        else if (!(error instanceof Violation)) throw error;
        else brokenLink = { message: `the page ${link} cannot be read: ${error.message}` };
        return false;
      }
      const before = seen.size;
      for (const entry of page.entries) seen.add(keyOf(entry));
      idle = seen.size > before ? 0 : idle + 1;
    }
    return true;
  }

  const reachedFirst = await follow(
    ({ links }) => links.previous,
    (page) => pages.unshift(page),
  );
  const reachedLast = await follow(onward, (page) => pages.push(page));
  const { across, within } = directions(pages);
  const ordered = (across > 0 ? pages : pages.toReversed()).flatMap(({ entries }) =>
    within > 0 ? entries : entries.toReversed(),
  );
  const isWhole = reachedFirst && reachedLast;
  return {
    pages,
    entries: [...new Map(ordered.map((entry) => [keyOf(entry), entry])).values()],
    isWhole,
    isCurrent: isWhole || (across < 0 && reachedFirst) || (across > 0 && reachedLast),
    brokenLink,
    withheld,
  };
}

export type Extent = Pick<History, 'isWhole' | 'brokenLink' | 'withheld'>;

/** Ends a check that needs every page, with the reason why some were not read. */
export function requireWholeFeed({ isWhole, brokenLink, withheld }: Extent): void {
  if (isWhole) return;
  if (brokenLink) throw new Blocked(`could not read the whole feed: ${brokenLink.message}`);
  untested(withheld ?? 'the feed was not read to its end: raise options.mostEntries');
}

export const UNKNOWN_FILTER = 'a filter in the feed selects by neither id nor equality';

/** The copy that the entries make. Ends the check if that cannot be trusted to be up to date. */
export function replicaOf(history: History): Replica {
  if (!history.isCurrent) requireWholeFeed(history);
  const replica = Replica.of(history.entries);
  return replica.isUncertain ? untested(UNKNOWN_FILTER) : replica;
}

/** Polls a feed for new entries, reading only the ends at which they can appear. */
export class Follower {
  private readonly context: Context;
  private readonly feedUrl: string;
  private readonly seen: Set<string>;
  /** The last page, unless the feed is known to grow at its head. */
  private tail: string | undefined;

  constructor(context: Context, feedUrl: string, { pages, entries, isWhole }: History) {
    this.context = context;
    this.feedUrl = feedUrl;
    this.seen = new Set(entries.map(({ digest }) => digest));
    if (isWhole && directions(pages).across >= 0) this.tail = pages.findLast((page) => page.entries.length > 0)?.url;
  }

  /** The entries that have not been seen before. */
  async poll(): Promise<Entry[]> {
    const fresh: Entry[] = [];
    const queue = new Set([this.feedUrl, this.tail ?? this.feedUrl]);
    for (const url of queue) {
      const page = await readPage(this.context, url);
      const unseen = page.entries.filter(({ digest }) => !this.seen.has(digest));
      fresh.push(...this.take(unseen));
      const isAllNew = unseen.length === page.entries.length && (unseen.length > 0 || url === this.feedUrl);
      const links = isAllNew ? [onward(page), page.links.previous] : url === this.tail ? [page.links.next] : [];
      if (url === this.tail && page.links.next && page.entries.length > 0) this.tail = page.links.next;
      for (const link of links) if (link && queue.size < MOST_IDLE_PAGES * 5) queue.add(link);
    }
    return fresh;
  }

  /** Marks entries as seen, and returns those that were not. */
  take(entries: Entry[]): Entry[] {
    return entries.filter(({ digest }) => !this.seen.has(digest) && this.seen.add(digest));
  }
}
