/** positSearch by record id and entity id. */
import { DAY, HOUR, MINUTE } from '../../formats/time.js';
import { expect, fail, setUp } from '../harness/index.js';
import { UNKNOWN_PROVIDER, type Draft } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { place, trackOf } from '../common/mise/view.js';
import { awkwardId } from './near-miss.js';
import { MINUTES_AGO, newestFirst } from './positions.js';
import { check, type Fixtures } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

const [AN_HOUR, A_DAY] = [HOUR / MINUTE, DAY / MINUTE];

/** A record whose track is known to be served. */
async function served({ positions, given }: Fixtures, record: Draft): Promise<Draft> {
  await given.planted(record);
  await setUp('read a track', () => positions.expectTrack(record, positions.period(), record.positions));
  return record;
}

publishingCheck('track-has-every-position', ['track.whole'], async ({ positions, draft, given }) => {
  const published = [draft.point(28 * A_DAY), draft.point(3 * A_DAY), draft.point(8)];
  const [record] = await given.planted(draft.position({ positions: published }));
  const updates = MINUTES_AGO.map((minutes) => draft.underWay(minutes));
  await given.updated(record, updates);
  const all = [...published, ...updates];

  const track = await positions.expectTrack(record, positions.period(30 * A_DAY - 5), all);

  expect(track.root.localName, 'the root element').toEqual('Message');
  expect(track.vessel, 'the vessel').toEqual(record.values);
  expect(trackOf(track.positions), 'the positions').toHaveMembers(trackOf(all));
});

publishingCheck('track-runs-newest-first', ['track.newest-first'], async ({ positions, draft, given }) => {
  const all = MINUTES_AGO.map((minutes) => draft.point(minutes));
  const [record] = await given.planted(draft.position({ positions: all.slice(0, 3) }));
  await given.updated(record, all.slice(3));

  const track = await setUp('read a track', () => positions.expectTrack(record, positions.period(), all));

  expect(track.positions.map(place), 'the order of the positions').toEqual(newestFirst({ positions: all }));
});

publishingCheck('track-within-a-period', ['track.period'], async ({ positions, draft, given }) => {
  const within = [draft.point(118), draft.point(62)];
  const [record] = await given.planted(draft.position({ positions: [draft.point(122), ...within, draft.point(58)] }));

  await positions.expectTrack(record, positions.period(120, 60), within);
});

publishingCheck('track-defaults-to-24-hours', ['track.default'], async ({ positions, draft, given }) => {
  const recent = [draft.point(A_DAY - AN_HOUR / 2), draft.point(5)];
  const [record] = await given.planted(draft.position({ positions: [draft.point(A_DAY + AN_HOUR / 2), ...recent] }));

  await positions.expectTrack(record, {}, recent);
});

publishingCheck('track-decodes-the-ids', ['track.by-both-ids'], async ({ positions, draft, given }) => {
  const [record] = await given.planted(draft.position({ id: awkwardId(draft.newId()) }));

  await positions.expectTrack(record, positions.period(), record.positions);
});

publishingCheck('track-under-an-unknown-provider', ['track.by-both-ids'], async (fixtures) => {
  const record = await served(fixtures, fixtures.draft.position());

  if (await fixtures.positions.hasTrack({ ...record, entityId: UNKNOWN_PROVIDER })) {
    fail(`the track of ${record.id} is served under the entity id ${UNKNOWN_PROVIDER}`);
  }
});

publishingCheck(
  'tracks-of-two-providers-stay-apart',
  ['track.by-both-ids'],
  async ({ positions, draft, given, context }) => {
    const second = given.publisher.provider(context.account('second', 'a second provider'));
    const [ours] = await given.planted(draft.position());
    const theirs = draft.position({ id: ours.id });
    await given.published([theirs], second);

    await positions.expectTrack({ ...theirs, entityId: second.entityId }, positions.period(), theirs.positions);
    await positions.expectTrack(ours, positions.period(), ours.positions);
  },
);

publishingCheck('track-needs-both-ids', ['track.needs-both-ids'], async (fixtures) => {
  const { mise, draft } = fixtures;
  const { id } = await served(fixtures, draft.position());

  // With half a key, "no such record" is as true as "badly formed".
  expect(await mise.positions({ recordid: id }), 'without entityid').toHaveStatus(400, 404);
  expect(await mise.positions({ entityid: mise.entityId }), 'without recordid').toHaveStatus(400, 404);
});

publishingCheck('track-of-an-unknown-record', ['track.unknown'], async (fixtures) => {
  const record = await served(fixtures, fixtures.draft.position());
  const id = record.id.slice(0, -1);

  if (await fixtures.positions.hasTrack({ ...record, id })) fail(`a track is served for ${id}, which does not exist`);
});
