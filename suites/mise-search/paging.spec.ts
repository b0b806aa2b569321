/** Results of more than one page. A crowd is costly, so each check asks all that its crowd can answer. */
import { MINUTE, parseInstant, SECOND } from '../../formats/time.js';
import { expect, fail, setUp, type Query, type Reply } from '../harness/index.js';
import type { Draft } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { pageOf, parameterOf, type Feed } from '../common/mise/feed.js';
import type { Box } from './boxes.js';
import { expectTrueCount, PAGE_LIMIT, pagesFrom } from './pages.js';
import { inAnySpelling } from '../common/mise/spellings.js';
import { check, type Fixtures } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

/** Ten positions to a second, so that a page ends within one. */
const STEP_MS = 97;

/** A box in the Southern Ocean that no other check or run is likely to use. */
function lonelyBox({ context }: Fixtures): Box {
  const [ulat, ulng] = [-60 - Number(context.digits(2)) / 20, -170 + Number(context.digits(3)) / 20];
  const edges = { ulat, ulng, llat: ulat - 0.04, llng: ulng + 0.04 };
  return Object.fromEntries(Object.entries(edges).map(([name, edge]) => [name, Number(edge.toFixed(2))])) as Box;
}

/** Records in a box, oldest first, whose positions are `stepMs` apart and begin `ageMs` ago. */
function crowdIn({ draft, context }: Fixtures, box: Box, size: number, ageMs = MINUTE, stepMs = STEP_MS): Draft[] {
  const first = context.now() - ageMs;
  const spot = { lat: Number((box.ulat - 0.02).toFixed(2)), lng: Number((box.ulng + 0.02).toFixed(2)) };
  return Array.from({ length: size }, (_, index) =>
    draft.position({ positions: [draft.point(0, { ...spot, time: new Date(first + index * stepMs).toISOString() })] }),
  );
}

/** Publishes records that are older than whatever follows, also to a server that keeps whole seconds. */
async function plantEarlier({ given, context }: Fixtures, records: Draft[]): Promise<void> {
  await given.planted(...records);
  await context.waitUntil(context.now() + SECOND);
}

async function plant({ given }: Fixtures, records: Draft[]): Promise<void> {
  await given.published(records);
  await given.settled();
}

const idsOf = (pages: readonly Feed[]): string[] => pages.flatMap(({ entries }) => entries.map(({ id = '' }) => id));

/** Follows nextQuery to the end. Each of the records must be on one page, and none of the others on any. */
async function walk(
  { mise, context }: Fixtures,
  ask: (query: Query) => Promise<Reply>,
  query: Query,
  records: readonly Draft[],
  others: readonly Draft[] = [],
): Promise<Feed[]> {
  const pages = await context.eventually('indexing of a large batch', () =>
    inAnySpelling(query, async (spelled) => {
      const reply = await ask(spelled);
      expect(reply).toHaveStatus(200);
      const all = await pagesFrom(mise, pageOf(reply));
      const shown = new Set(idsOf(all));
      const lost = records.filter(({ id }) => !shown.has(id));
      const stray = others.find(({ id }) => shown.has(id));
      if (lost[0])
        fail(`${lost.length} of ${records.length} records are on none of ${all.length} pages, such as ${lost[0].id}`);
      if (stray) fail(`the pages have the record ${stray.id}, which does not match`);
      return all;
    }),
  );
  const ids = idsOf(pages);
  const repeated = records.find(({ id }) => ids.indexOf(id) !== ids.lastIndexOf(id));
  if (repeated) fail(`the record ${repeated.id} is on the pages more than once`);
  return pages;
}

function expectWellFormed(pages: readonly Feed[]): void {
  for (const [index, page] of pages.entries()) {
    const size = page.entries.length;
    if (size > PAGE_LIMIT) fail(`page ${index + 1} has ${size} records, which is more than ${PAGE_LIMIT}`);
    expectTrueCount(page, `pageElements of page ${index + 1}`);
  }
}

function expectNewestFirst(pages: readonly Feed[], older: readonly Draft[], newer: readonly Draft[]): void {
  const ids = pages.map((page) => new Set(idsOf([page])));
  const numbers = (records: readonly Draft[]): number[] =>
    records.map(({ id }) => ids.findIndex((page) => page.has(id)) + 1);
  const [firstOld, lastNew] = [Math.min(...numbers(older)), Math.max(...numbers(newer))];
  if (firstOld < lastNew) fail(`an older record is on page ${firstOld}, and a newer one on page ${lastNew}`);
}

const searching =
  ({ mise }: Fixtures) =>
  (query: Query): Promise<Reply> =>
    mise.search('pos', query);
const positSearching =
  ({ mise }: Fixtures) =>
  (query: Query): Promise<Reply> =>
    mise.positions(query);

publishingCheck(
  'three-pages-hold-every-record',
  ['page.every-record-once', 'page.limit', 'page.elements', 'page.newest-first', 'page.carries-query'],
  async (fixtures) => {
    const { draft } = fixtures;
    const box = lonelyBox(fixtures);
    const stranger = draft.position({ vessel: { VesselName: draft.word() }, positions: [draft.point(4)] });
    const older = crowdIn(fixtures, box, 10, 3 * MINUTE);
    const newer = crowdIn(fixtures, box, 2 * PAGE_LIMIT - 5);
    await plantEarlier(fixtures, [stranger, ...older]);
    await plant(fixtures, newer);

    const query = { VesselName: draft.vesselName };
    const pages = await walk(fixtures, searching(fixtures), query, [...older, ...newer], [stranger]);

    expectWellFormed(pages);
    expectNewestFirst(pages, older, newer);
  },
);

publishingCheck('later-pages-keep-the-box-and-start', ['page.carries-query'], async (fixtures) => {
  const { draft, positions } = fixtures;
  const box = lonelyBox(fixtures);
  const outside = draft.position({ positions: [draft.point(4)] });
  const crowd = crowdIn(fixtures, box, PAGE_LIMIT + 3);
  const period = positions.period();
  await plant(fixtures, [outside, ...crowd]);

  const pages = await walk(fixtures, searching(fixtures), { ...period, ...box }, crowd, [outside]);

  // No record can be planted before start, so only a link in the specification's own form shows that start is kept.
  for (const { next } of pages.filter((page) => parameterOf(page.next, 'nextTime') !== undefined)) {
    expect(parseInstant(parameterOf(next, 'start') ?? ''), `start in ${next?.href}`).toEqual(
      parseInstant(period.start),
    );
  }
});

publishingCheck('position-search-is-paged', ['positions.paged'], async (fixtures) => {
  const { draft, positions } = fixtures;
  const box = lonelyBox(fixtures);
  const misses = [...crowdIn(fixtures, box, 1, 90 * MINUTE), draft.position({ positions: [draft.point(4)] })];
  const older = crowdIn(fixtures, box, 2, 3 * MINUTE);
  const newer = crowdIn(fixtures, box, PAGE_LIMIT + 3);
  await plantEarlier(fixtures, older);
  await plant(fixtures, [...misses, ...newer]);

  const query = { ...positions.period(), ...box };
  const pages = await walk(fixtures, positSearching(fixtures), query, [...older, ...newer], misses);

  expectWellFormed(pages);
  expectNewestFirst(pages, older, newer);
});

publishingCheck('pages-part-positions-of-one-time', ['page.ties'], async (fixtures) => {
  const box = lonelyBox(fixtures);
  const crowd = [...crowdIn(fixtures, box, 10, 3 * MINUTE, 0), ...crowdIn(fixtures, box, PAGE_LIMIT - 5)];
  await plant(fixtures, crowd);

  await walk(fixtures, positSearching(fixtures), { ...fixtures.positions.period(), ...box }, crowd);
});

publishingCheck('full-page-leads-to-no-empty-one', ['page.no-empty-page'], async (fixtures) => {
  const crowd = crowdIn(fixtures, lonelyBox(fixtures), PAGE_LIMIT);
  await plant(fixtures, crowd);
  const query = { VesselName: fixtures.draft.vesselName };

  const pages = await setUp('read every page', () => walk(fixtures, searching(fixtures), query, crowd));

  expect(pages.at(-1)?.entries.length, 'the number of records on the last page').toDifferFrom(0);
});

publishingCheck('page-lists-newer-records-first', ['page.order-within'], async (fixtures) => {
  const { search, draft, given } = fixtures;
  const older = draft.position({ positions: [draft.point(3)] });
  await plantEarlier(fixtures, [older]);
  const [newer] = await given.planted(draft.position());

  const feed = await search.feed(newer);

  expect(idsOf([feed]), 'the order of the records').toEqual([newer.id, older.id]);
});
