/** positSearch by box and period. */
import { expect, fail, setUp, type Query, type Reply } from '../harness/index.js';
import type { Mise } from '../common/mise/client.js';
import type { Draft } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { entriesFor } from '../common/mise/feed.js';
import { place, viewOf } from '../common/mise/view.js';
import { at, boxAround, scatter, type Box } from './boxes.js';
import { KML, placesInKml } from './kml.js';
import { MINUTES_AGO, newestFirst, placesOf } from './positions.js';
import { inAnySpelling } from '../common/mise/spellings.js';
import { check, type Fixtures } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

const BOX: Box = { ulat: -35.5, ulng: -100.75, llat: -36.5, llng: -99.25 };
const inside = (step = 0): { lat: number; lng: number } => ({ lat: -36 - step / 100, lng: -100 });
const OUTSIDE = { lat: -37, lng: -100 };

for (const [name, box] of Object.entries({
  'in-a-box': { ulat: -9.5, ulng: 79.25, llat: -10.5, llng: 80.75 },
  'across-the-antimeridian': { ulat: 40.5, ulng: 178.5, llat: 39.5, llng: -178.5 },
})) {
  publishingCheck(`positions-${name}`, ['positions.selects'], async ({ positions, draft, given }) => {
    const { finds, misses } = scatter(draft, box);
    misses.push(at(draft, box.llat + 0.5, -30));
    await given.planted(...misses, ...finds);

    await positions.expect({ ...positions.period(), ...box }, { finds, misses });
  });
}

publishingCheck('positions-in-a-period', ['positions.selects'], async ({ positions, draft, given }) => {
  const seen = (minutesAgo: number): Draft => draft.position({ positions: [draft.point(minutesAgo, inside())] });
  // In the box at one time, and elsewhere during the period.
  const passer = draft.position({ positions: [draft.point(200, inside()), draft.point(90, OUTSIDE)] });
  // In the box during the period, and elsewhere before and since.
  const visitor = draft.position({
    positions: [draft.point(200, OUTSIDE), draft.point(90, inside()), draft.point(1, OUTSIDE)],
  });
  const [finds, misses] = [
    [seen(118), seen(62), visitor],
    [seen(122), seen(58), passer],
  ];
  await given.planted(...misses, ...finds);

  await positions.expect({ ...positions.period(120, 60), ...BOX }, { finds, misses });
});

publishingCheck(
  'position-search-trims-each-track',
  ['positions.only-matching'],
  async ({ positions, draft, given }) => {
    const matching = MINUTES_AGO.map((minutes) => draft.point(60 + minutes, inside(minutes)));
    const others = [draft.point(200, inside(10)), draft.point(90, OUTSIDE), draft.point(1, inside(11))];
    const [record] = await given.planted(draft.position({ positions: [...others, ...matching] }));

    const feed = await positions.finding({ ...positions.period(120, 30), ...BOX }, record);

    expect(placesOf(feed, record), 'the positions').toHaveMembers(matching.map(place));
    expect(entriesFor(feed, record).length, 'the instances of the record').toEqual(1);
  },
);

publishingCheck('position-search-sees-updates', ['positions.updates'], async ({ positions, draft, given, context }) => {
  const [record] = await given.planted(draft.position({ positions: [draft.point(20, OUTSIDE)] }));
  const points = [draft.point(10, inside(1)), draft.point(5, inside(2))];

  for (const point of points) await given.updated(record, [point]);

  await context.eventually('update', async () => {
    const feed = await positions.expect({ ...positions.period(), ...BOX }, { finds: [record] });
    for (const point of points) expect(placesOf(feed, record), 'the positions').toContain(place(point));
  });
});

publishingCheck(
  'position-search-runs-newest-first',
  ['positions.newest-first'],
  async ({ positions, draft, given }) => {
    const track = MINUTES_AGO.map((minutes) => draft.point(minutes, inside(minutes)));
    const [record] = await given.planted(draft.position({ positions: track }));

    const shown = placesOf(await positions.finding({ ...positions.period(), ...BOX }, record), record);

    const inOrder = newestFirst(record).filter((each) => shown.includes(each));
    expect(shown, 'the order of the positions').toEqual(inOrder);
  },
);

publishingCheck('position-search-names-the-vessel', ['positions.vessel'], async ({ positions, draft, given }) => {
  const [record] = await given.planted(draft.position({ positions: [draft.point(1, inside())] }));

  const feed = await positions.finding({ ...positions.period(), ...BOX }, record);

  const vessels = entriesFor(feed, record).map(({ content }) => viewOf(content).vessel);
  expect(vessels[0], 'the vessel').toEqual(record.values);
});

publishingCheck('position-search-as-kml', ['positions.kml'], async ({ mise, positions, draft, given }) => {
  const point = draft.point(1, inside(20));
  const [record] = await given.planted(draft.position({ positions: [point] }));
  const query = { ...positions.period(), ...boxAround(record) };
  await positions.finding(query, record);

  await inAnySpelling(query, async (spelled) => {
    expect(placesInKml(await mise.positions(spelled, KML)), 'the places in the KML').toContain(place(point));
  });
});

async function expectGone({ positions, context }: Fixtures, gone: Draft, kept: Draft): Promise<void> {
  await positions.expect({ ...positions.period(), ...boxAround(gone) }, { finds: [kept], misses: [gone] });
  await context.eventually('removal of a track', async () => {
    if (await positions.hasTrack(gone)) fail(`the track of ${gone.id} is still served`);
  });
}

publishingCheck('deleted-record-leaves-the-position-search', ['positions.current-records'], async (fixtures) => {
  const { positions, draft, given } = fixtures;
  const [deleted, kept] = await given.planted(draft.position(), draft.position());
  await positions.finding({ ...positions.period(), ...boxAround(deleted) }, deleted, kept);

  await given.deleted(deleted);

  await expectGone(fixtures, deleted, kept);
});

publishingCheck('expired-record-is-not-in-the-position-search', ['positions.current-records'], async (fixtures) => {
  const expired = await fixtures.given.expired();

  const [kept] = await fixtures.given.planted(fixtures.draft.position());

  await expectGone(fixtures, expired, kept);
});

/** Finds a spelling in which a valid query succeeds, so that a check can change one thing in it. */
function validQuery({ mise, positions }: Fixtures): Promise<Query> {
  return setUp('ask the valid question', () =>
    inAnySpelling({ ...positions.period(), ...BOX }, async (query) => {
      expect(await mise.positions(query)).toHaveStatus(200);
      return query;
    }),
  );
}

check('position-search-needs-all-six', ['positions.needs-all-six'], async (fixtures) => {
  const query = await validQuery(fixtures);

  for (const name of Object.keys(query).filter((each) => query[each] !== undefined)) {
    expect(await fixtures.mise.positions({ ...query, [name]: undefined }), `without ${name}`).toHaveStatus(400);
  }
});

check('position-search-malformed-values', ['positions.400-when-malformed'], async (fixtures) => {
  const query = await validQuery(fixtures);

  for (const [name, value] of Object.entries({ start: 'last-tuesday', end: 'soon', ulat: 'north' })) {
    expect(await fixtures.mise.positions({ ...query, [name]: value }), `${name}=${value}`).toHaveStatus(400);
  }
});

async function inBothForms(fixtures: Fixtures, caller: Mise): Promise<Reply[]> {
  const inBox = await caller.positions(await validQuery(fixtures));
  return fixtures.given.canPlant ? [inBox, await caller.track(await fixtures.given.record())] : [inBox];
}

publishingCheck('position-search-needs-credentials', ['positions.401-without-credentials'], async (fixtures) => {
  for (const response of await inBothForms(fixtures, fixtures.callers.anonymous())) expect(response).toHaveStatus(401);
});

publishingCheck('position-search-refuses-wrong-credentials', ['positions.403-wrong-credentials'], async (fixtures) => {
  for (const response of await inBothForms(fixtures, fixtures.callers.impostor())) expect(response).toHaveStatus(403);
});
