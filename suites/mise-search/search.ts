import { expect, fail, setUp, type Query, type Reply } from '../harness/index.js';
import type { Mise } from '../common/mise/client.js';
import type { Specimen } from '../common/mise/drafts.js';
import { entriesFor, resultsOf, type Entry, type Feed } from '../common/mise/feed.js';
import { inAnySpelling } from '../common/mise/spellings.js';
import { hasMorePages, pagesFrom } from './pages.js';

export interface Expectation {
  finds?: readonly Specimen[];
  misses?: readonly Specimen[];
}

/** Asks questions about known records. Whatever else the target holds is passed over. */
export class Search {
  private readonly mise: Mise;

  constructor(mise: Mise) {
    this.mise = mise;
  }

  /** The plainest question that finds a record. */
  static byName({ values }: Specimen): Query {
    return { VesselName: values.VesselName };
  }

  /**
   * On a busy target a broad question may be too large, or have many pages. It is then narrowed by the record's name, as
   * a client would. The later edition lets no name narrow a box.
   */
  async ask(about: Specimen, query: Query, headers?: Record<string, string>): Promise<Reply> {
    const reply = await this.mise.search(about.type, query, headers);
    const isLarge = reply.status === 413 || (query.ulat === undefined && (await hasMorePages(reply)));
    if (!isLarge || query.VesselName !== undefined) return reply;
    return this.mise.search(about.type, { ...query, ...Search.byName(about) }, headers);
  }

  /** All the results, from every page. A feed that cannot be read is one defect, so it blocks the checks that only pass through it. */
  async feed(about: Specimen, query: Query = Search.byName(about)): Promise<Feed> {
    const reply = await this.ask(about, query);
    expect(reply).toHaveStatus(200);
    const first = await setUp('read the feed', () => resultsOf(reply));
    const pages = await setUp('read the later pages', () => pagesFrom(this.mise, first));
    return { ...first, entries: pages.flatMap(({ entries }) => entries) };
  }

  /** The record's entry, for a check that is about what the entry holds. */
  async entry(record: Specimen, more: Query = {}): Promise<Entry> {
    const feed = await this.feed(record, { ...Search.byName(record), ...more });
    return setUp('find the record', () =>
      expect(entriesFor(feed, record)[0], `the entry of ${record.id}`).toBePresent(),
    );
  }

  async has(record: Specimen, query: Query = Search.byName(record)): Promise<boolean> {
    return entriesFor(await this.feed(record, query), record).length > 0;
  }

  /** Asks in each spelling until one finds and misses the right records. */
  async expect(query: Query, { finds = [], misses = [] }: Expectation): Promise<Feed> {
    const [about] = [...finds, ...misses];
    if (!about) throw new Error('A search needs a record to judge it by.');
    return inAnySpelling(query, async (spelled) => {
      const feed = await this.feed(about, spelled);
      expectResults(feed, query, { finds, misses });
      return feed;
    });
  }

  /** For a value that may not be a known code: refusing the question is one way of not finding the record. */
  async expectMissOrRefusal(query: Query, record: Specimen): Promise<void> {
    const reply = await this.ask(record, query);
    if (reply.status !== 400) await this.expect(query, { misses: [record] });
  }
}

export function expectResults(feed: Feed, query: Query, { finds = [], misses = [] }: Expectation): void {
  const absent = finds.find((record) => entriesFor(feed, record).length === 0);
  const present = misses.find((record) => entriesFor(feed, record).length > 0);
  if (absent) fail(`the feed lacks ${describe(absent, query)}, which matches`);
  if (present) fail(`the feed has ${describe(present, query)}, which does not match`);
}

/** A record by its id and by what it has for the parameters in question. */
function describe({ id, values, positions }: Specimen, query: Query): string {
  const facts = Object.keys(query).flatMap((name) => (values[name] === undefined ? [] : [`${name} "${values[name]}"`]));
  const [fix] = positions;
  if (fix && 'ulat' in query) facts.push(`latitude ${fix.lat}, longitude ${fix.lng}`);
  if (fix && ('start' in query || 'end' in query)) facts.push(`position time ${fix.time}`);
  return `the record ${id}${facts.length > 0 ? ` (${facts.join(', ')})` : ''}`;
}
