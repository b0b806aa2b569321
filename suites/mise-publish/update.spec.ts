import { MINUTE, parseInstant } from '../../formats/time.js';
import { expect, setUp, statusMatches, untested, type Reply } from '../harness/index.js';
import { UNKNOWN_PROVIDER } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { parameterOf } from '../common/mise/feed.js';
import { place, positionsIn } from '../common/mise/view.js';
import { check, type Fixtures } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

/** Allows for clocks that differ, and is less than any time zone's offset. */
const CLOCK_TOLERANCE = 10 * MINUTE;

function locationOf(response: Reply): URL {
  const location = expect(response).toHaveHeader('Location');
  return expect(URL.parse(location, response.url.href), 'the URL in Location').toBePresent();
}

/** Waits until the Location of an update shows these places, and returns all that it shows. */
async function followLocation(
  { reader, readBack, context }: Fixtures,
  response: Reply,
  wanted: string[],
): Promise<string[]> {
  const url = await setUp('read Location', () => locationOf(response));
  return context.eventually('update, through its Location', async () => {
    const found = await reader.follow(url);
    if (statusMatches(found.status, 401, 403))
      untested('these credentials may not use positSearch: set accounts.reader');
    if (statusMatches(found.status, 404, 405, 501)) readBack.require(); // The target may have no read interface.
    expect(found, 'following Location').toHaveStatus(200);
    const places = positionsIn(found.xml()).map(place);
    for (const each of wanted) expect(places, 'the positions at Location').toContain(each);
    return places;
  });
}

publishingCheck('update-answers-204', ['update.204'], async ({ mise, draft, given }) => {
  const record = await given.published();

  const response = await mise.update(record, draft.update([draft.point(0)]));

  expect(response).toHaveStatus(204);
  expect(response.header('Content-Length') ?? '0', 'Content-Length').toEqual('0');
});

publishingCheck('update-appends', ['update.appends'], async ({ draft, given, readBack }) => {
  const record = await given.published(draft.position({ positions: [draft.point(30)] }));
  const [second, third] = [draft.underWay(20), draft.underWay(10)];

  await given.updated(record, [second]);
  await given.updated(record, [third]);

  await readBack.showsTrack(record, [...record.positions, second, third]);
});

publishingCheck('update-takes-every-position', ['update.appends'], async ({ draft, given, readBack }) => {
  const record = await given.published(draft.position({ positions: [draft.point(30)] }));
  const points = [draft.point(10), draft.point(40), draft.point(20)];

  await given.updated(record, points);

  await readBack.showsTrack(record, [...record.positions, ...points]);
});

publishingCheck('update-of-a-moored-vessel', ['update.appends'], async ({ draft, given, readBack }) => {
  const berth = draft.point(30);
  const record = await given.published(draft.position({ positions: [berth] }));
  const later = draft.point(10, { lat: berth.lat, lng: berth.lng });

  await given.updated(record, [later]);

  await readBack.showsTrack(record, [berth, later]);
});

publishingCheck(
  'update-under-an-unknown-provider',
  ['update.named-record-only'],
  async ({ mise, draft, given, readBack }) => {
    const record = await given.published();
    const point = draft.point();

    const response = await mise.update({ ...record, entityId: UNKNOWN_PROVIDER }, draft.update([point]));

    expect(response).toHaveStatus('4xx');
    if (readBack.available) expect(await given.settledTrack(record), 'the positions').toLack(place(point));
  },
);

publishingCheck('update-spares-other-records', ['update.named-record-only'], async ({ draft, given, readBack }) => {
  readBack.require();
  const vessel = draft.vessel();
  const record = await given.published(draft.position({ vessel }));
  const neighbour = await given.published(draft.position({ vessel, id: `${record.id}0` }));
  const point = draft.point();

  await given.updated(record, [point]);

  expect(await given.settledTrack(neighbour), "the other record's positions").toLack(place(point));
});

publishingCheck('update-ignores-the-vessel', ['update.ignores-vessel'], async ({ mise, draft, given, readBack }) => {
  const record = await given.published();
  const point = draft.point(0);

  const response = await mise.update(
    record,
    draft.update([point], { vessel: { ...draft.vessel(), VesselName: draft.word() } }),
  );

  expect(response).toHaveStatus('2xx');
  readBack.require();
  await given.settledTrack(record);
  expect((await readBack.present(record)).vessel, 'the vessel').toEqual(record.values);
});

publishingCheck(
  'update-ignores-the-expiry-date',
  ['update.takes-only-positions'],
  async ({ mise, draft, given, readBack }) => {
    const record = await given.published();

    const response = await mise.update(record, draft.update([draft.point(0)], { expires: '2012-01-01' }));

    expect(response).toHaveStatus('2xx');
    // Updates may have a queue of their own, so only a later update shows that this one has been applied.
    const marker = draft.point(0);
    expect(await mise.update(record, draft.update([marker])), 'a later update').toHaveStatus('2xx');
    await readBack.showsUpdate(record, (view) =>
      expect(view.positions.map(place), 'the positions').toContain(place(marker)),
    );
    await readBack.present(record);
  },
);

publishingCheck('update-without-a-time', ['update.default-time'], async ({ mise, draft, given, readBack, context }) => {
  const record = await given.published(draft.position({ positions: [draft.point(90)] }));
  const point = draft.point(0, { time: undefined });
  let time: string | undefined;

  expect(await mise.update(record, draft.update([point]))).toHaveStatus('2xx');

  await readBack.showsUpdate(record, ({ positions }) => {
    time = expect(
      positions.find((each) => place(each) === place(point)),
      'the new position',
    ).toBePresent().time;
  });
  const isNow = (text = ''): boolean => Math.abs((parseInstant(text) ?? 0) - context.now()) < CLOCK_TOLERANCE;
  expect(time, 'its PositionDateTime').toSatisfy(isNow, `about ${new Date(context.now()).toISOString()}`);
});

publishingCheck('update-gives-a-location', ['update.location-header'], async ({ mise, draft, given }) => {
  const record = await given.published();

  const url = locationOf(await given.updated(record, [draft.point(0)]));

  expect(url.pathname, 'the path of Location').toMatch(/\/positSearch\/?$/i, 'the positSearch service');
  // The service can also be asked by place and time alone, so the ids are optional; they must not be wrong.
  expect(parameterOf(url, 'RecordID') ?? record.id, 'RecordID in Location').toEqual(record.id);
  expect(parameterOf(url, 'EntityID') ?? mise.entityId, 'EntityID in Location').toEqual(mise.entityId);
});

publishingCheck('location-finds-the-positions', ['update.location-finds-positions'], async (fixtures) => {
  const { draft, given } = fixtures;
  const record = await given.published();
  const points = [draft.point(40), draft.point(5), draft.point(75), draft.point(20)];

  const response = await given.updated(record, points);

  await followLocation(fixtures, response, points.map(place));
});

publishingCheck('location-encodes-the-record-id', ['update.location-finds-positions'], async (fixtures) => {
  const { draft, given } = fixtures;
  const record = await given.published(draft.position({ id: `${draft.newId()}+a&b` }));
  const point = draft.point(5);

  const response = await given.updated(record, [point]);

  await followLocation(fixtures, response, [place(point)]);
});

publishingCheck('location-finds-an-untimed-position', ['update.location-finds-positions'], async (fixtures) => {
  const { draft, given } = fixtures;
  const record = await given.published(draft.position({ positions: [draft.point(90)] }));
  const point = draft.point(0, { time: undefined });

  const response = await given.updated(record, [point]);

  await followLocation(fixtures, response, [place(point)]);
});

publishingCheck('location-leaves-out-old-positions', ['update.location-is-narrow'], async (fixtures) => {
  const { draft, given } = fixtures;
  const [old, fresh] = [draft.point(600), draft.point(5)];
  const record = await given.published(draft.position({ positions: [old] }));

  const response = await given.updated(record, [fresh]);

  const places = await setUp('follow Location', () => followLocation(fixtures, response, [place(fresh)]));
  expect(places, 'the positions at Location').toLack(place(old));
});
