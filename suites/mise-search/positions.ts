/** Asks the later edition's positSearch about known records. */
import { isoDateTime, MINUTE } from '../../formats/time.js';
import { expect, setUp, type Context, type Query } from '../harness/index.js';
import type { Mise } from '../common/mise/client.js';
import type { Specimen } from '../common/mise/drafts.js';
import { entriesFor, pageOf, type Feed } from '../common/mise/feed.js';
import { instantOf, place, positionsIn, viewOf, type RecordView } from '../common/mise/view.js';
import type { Period } from './boxes.js';
import { pagesFrom } from './pages.js';
import { inAnySpelling } from '../common/mise/spellings.js';
import { expectResults, type Expectation } from './search.js';

/** In no order, so that neither the document's order nor its reverse is the right one. */
export const MINUTES_AGO = [5, 1, 7, 3, 6, 2, 4];

/** The places of a record's positions. */
export function newestFirst({ positions }: Pick<Specimen, 'positions'>): string[] {
  return positions.toSorted((a, b) => (instantOf(b) ?? 0) - (instantOf(a) ?? 0)).map(place);
}

/** The places that a result shows for a record, in its order. */
export function placesOf(feed: Feed, record: Specimen): string[] {
  return entriesFor(feed, record).flatMap(({ content }) => positionsIn(content).map(place));
}

export class Positions {
  private readonly context: Context;
  private readonly mise: Mise;

  constructor(context: Context, mise: Mise) {
    this.context = context;
    this.mise = mise;
  }

  /** From one number of minutes ago to another. By default it reaches a little past now, as clocks differ. */
  period(from = 30, to = -5): Period {
    const ago = (minutes: number): string => isoDateTime(this.context.now() - minutes * MINUTE);
    return { start: ago(from), end: ago(to) };
  }

  /** The records of every page. */
  async within(query: Query): Promise<Feed> {
    const reply = await this.mise.positions(query);
    expect(reply).toHaveStatus(200);
    const first = pageOf(reply);
    const pages = await setUp('read the later pages', () => pagesFrom(this.mise, first));
    return { ...first, entries: pages.flatMap(({ entries }) => entries) };
  }

  /** Positions may have an index of their own, so it waits until the right records are found and missed. */
  expect(query: Query, expectation: Expectation): Promise<Feed> {
    return this.context.eventually('indexing of positions', () =>
      inAnySpelling(query, async (spelled) => {
        const feed = await this.within(spelled);
        expectResults(feed, query, expectation);
        return feed;
      }),
    );
  }

  /** For a check that is about what the result holds. */
  finding(query: Query, ...finds: Specimen[]): Promise<Feed> {
    return setUp('find the record through positSearch', () => this.expect(query, { finds }));
  }

  /** Waits until a record's track has just these positions, in any order. */
  expectTrack(record: Specimen, query: Query, positions: Specimen['positions']): Promise<RecordView> {
    return this.context.eventually('indexing of a track', async () => {
      const reply = await this.mise.track(record, query);
      expect(reply).toHaveStatus(200);
      const view = viewOf(reply.xml());
      expect(view.positions.map(place), 'the positions').toHaveMembers(positions.map(place));
      return view;
    });
  }

  /** Whether any position of the record is served as its track. */
  async hasTrack(record: Specimen): Promise<boolean> {
    const reply = await this.mise.track(record, this.period());
    expect(reply).toHaveStatus('2xx', '4xx');
    return reply.status === 200 && reply.body.length > 0 && positionsIn(reply.xml()).length > 0;
  }
}
