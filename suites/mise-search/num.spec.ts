import type { Position } from '../../fixtures/mise/records.js';
import { HOUR, isoDateTime, MINUTE } from '../../formats/time.js';
import { expect, type Query } from '../harness/index.js';
import type { Draft, Specimen } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { entriesFor } from '../common/mise/feed.js';
import { instantOf, place, positionsIn } from '../common/mise/view.js';
import { boxAround } from './boxes.js';
import { MINUTES_AGO, newestFirst } from './positions.js';
import { Search } from './search.js';
import { check, type Fixtures } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

async function tracked({ draft, given }: Fixtures, atLeast: number): Promise<Specimen> {
  const make = (): [Draft] => [draft.position({ positions: MINUTES_AGO.map((minutes) => draft.point(minutes)) })];
  const [record] = await given.records(make, {
    description: `with ${atLeast} positions at different times`,
    suits: ({ positions }) =>
      positions.length >= atLeast &&
      positions.every(instantOf) &&
      new Set(positions.map(instantOf)).size === positions.length,
  });
  return record;
}

async function placesShown({ search }: Fixtures, record: Specimen, query: Query): Promise<string[]> {
  return positionsIn((await search.entry(record, query)).content).map(place);
}

publishingCheck('num-gives-the-latest-positions', ['num.latest'], async (fixtures) => {
  const record = await tracked(fixtures, 3);

  for (const num of [1, 2, 6, 20]) {
    const shown = await placesShown(fixtures, record, { num });

    expect(shown, `the positions for num=${num}`).toHaveMembers(newestFirst(record).slice(0, num));
  }
});

publishingCheck('num-counts-for-each-record', ['num.latest'], async ({ search, draft, given }) => {
  const track = (): Draft => draft.position({ positions: [draft.point(2), draft.point(1)] });
  const records = await given.planted(track(), track());

  const feed = await search.feed(records[0], { ...Search.byName(records[0]), num: 1 });

  for (const record of records) {
    const shown = entriesFor(feed, record).flatMap(({ content }) => positionsIn(content).map(place));
    expect(shown, `the positions of ${record.id}`).toEqual(newestFirst(record).slice(0, 1));
  }
});

publishingCheck('num-defaults-to-five', ['num.default-five'], async (fixtures) => {
  const record = await tracked(fixtures, 6);

  const shown = await placesShown(fixtures, record, {});

  expect(shown.length, 'the number of positions').toEqual(5);
  expect(shown, 'the positions').toHaveMembers(newestFirst(record).slice(0, 5));
});

publishingCheck('positions-come-newest-first', ['num.newest-first'], async (fixtures) => {
  const record = await tracked(fixtures, 2);

  const shown = await placesShown(fixtures, record, { num: record.positions.length });

  expect(shown, 'the order of the positions').toEqual(newestFirst(record).slice(0, Math.max(shown.length, 2)));
});

publishingCheck('positions-are-ordered-across-zones', ['num.newest-first'], async (fixtures) => {
  const { draft, given, context } = fixtures;
  const inZone = (minutesAgo: number, hours: number): Position => {
    const local = isoDateTime(context.now() - minutesAgo * MINUTE + hours * HOUR);
    return draft.point(0, { time: local.replace('Z', `${hours < 0 ? '-' : '+'}0${Math.abs(hours)}:00`) });
  };
  const [record] = await given.planted(draft.position({ positions: [inZone(2, 0), inZone(3, 5), inZone(1, -5)] }));

  const shown = await placesShown(fixtures, record, { num: 3 });

  expect(shown, 'the order of the positions').toEqual(newestFirst(record));
});

publishingCheck('updated-position-is-searched', ['feed.updated-positions'], async (fixtures) => {
  const { search, draft, given, context } = fixtures;
  const [record] = await given.planted(draft.position({ positions: [draft.point(30)] }));
  const point = draft.point(1, { lat: -52.25, lng: -130.25 });

  await given.updated(record, [point]);

  await context.eventually('update', async () => {
    await search.expect(boxAround({ ...record, positions: [point] }), { finds: [record] });
    expect(await placesShown(fixtures, record, {}), 'the positions').toContain(place(point));
  });
});
