import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DAY, isoDateTime, MINUTE } from '../../formats/time.js';
import { ACCOUNTS } from '../../mocks/mise/core/accounts.js';
import { keyOf, NS, openMise } from './mise-support.js';

describe('searching', () => {
  test.each([
    ['pos?VesselNmae=x', 'Did you mean "VesselName"'],
    ['pos?VesselName=%E9', 'percent-encoded'],
    ['pos?VesselName=a&vesselname=b', 'two values'],
    ['pos?start=2030-02-30', 'ISO 8601'],
    ['pos?start=2030-02-02&end=2030-02-01', 'later than end'],
    ['pos?ulat=1&ulng=1&llat=0', 'llng is missing'],
    ['pos?ulat=0x10&ulng=1&llat=0&llng=2', 'number of degrees'],
    ['pos?num=-1', 'whole number'],
    ['noa?CDCCargoDeclared=maybe', 'T or F'],
    ['loa?LevelOfAwarenessCode=5', '1, 2, 3 or 4'],
  ])('search/%s gets a 400 that says why', async (query, cause) => {
    const reply = await (await openMise()).get(`search/${query}`);
    expect([reply.status, await reply.text()]).toEqual([400, expect.stringContaining(cause)]);
  });

  test.each([
    ['TRACK/?=&vesselname=Atlantic+Light', ['track-1001']],
    ['pos?ulat=-10&ulng=179&llat=-20&llon=-179', ['track-1011']],
    ["pos?VesselName=' OR 1=1 --", []],
    ['noa?CDCCargoDeclared=T', ['notice-2003']],
    ['loa?LevelOfAwarenessCode=3', ['awareness-4007']],
  ])('search/%s finds %j among the samples', async (query, expected) => {
    expect(await (await openMise()).ids(`search/${query}`)).toEqual(expected);
  });

  test('a box finds exactly the points inside it', async () => {
    const { publish, ids } = await openMise();
    const [lat, lng] = [fc.integer({ min: -8999, max: 8999 }), fc.integer({ min: -17999, max: 17999 })].map((each) =>
      each.map((n) => n / 100),
    );
    const points = fc
      .sample(fc.record({ lat: lat!, lng: lng! }), { seed: 1, numRuns: 30 })
      .map((point, index) => ({ ...point, id: `p${index}` }));
    await publish(...points.map((point) => ({ id: point.id, vessel: { VesselName: 'Dot' }, positions: [point] })));
    const corner = fc.constantFrom(...points);
    const property = fc.asyncProperty(corner, corner, async (a, b) => {
      const [south, north] = [Math.min(a.lat, b.lat), Math.max(a.lat, b.lat)];
      const eastward = (to: number) => (to - a.lng + 360) % 360;
      const inside = points.filter(
        (each) => each.lat >= south && each.lat <= north && eastward(each.lng) <= eastward(b.lng),
      );
      const found = await ids(`search/pos?VesselName=Dot&ulat=${north}&ulng=${a.lng}&llat=${south}&llng=${b.lng}`);
      expect(found).toEqual(inside.map(({ id }) => id).sort());
    });
    await fc.assert(property, { seed: 2, numRuns: 30 });
  });

  test('300 matches are streamed and 301 get 413, counting only what the caller may see', async () => {
    const { publish, get, as } = await openMise();
    const positions = [{ id: 'p', lat: 80, lng: 5, time: '2020-01-01T00:00:00Z' }];
    const records = Array.from({ length: 300 }, (_, index) => ({ id: `r${index}`, positions }));
    await publish(...records.slice(0, 250));
    await publish(...records.slice(250), {
      id: 'x',
      positions,
      markings: { indicator: 'LEI', nations: 'USA', releasable: false },
    });
    const box = 'ulat=81&ulng=4&llat=79&llng=6';
    expect((await get(`search/pos?${box}`)).status).toBe(413);
    expect((await get(`positSearch/?${box}&start=2020-01-01&end=2020-01-02`)).status).toBe(413);
    expect((await as(ACCOUNTS.unprivileged).get(`search/pos?${box}`)).headers.get('transfer-encoding')).toBe('chunked');
    expect(await as(ACCOUNTS.unprivileged).ids(`search/pos?${box}`)).toHaveLength(300);
  });

  test('positSearch gives the last day of one track, or a recordset for a box and period', async () => {
    const { publish, xml, get } = await openMise();
    const positions = [3 * DAY, 9 * MINUTE, 5 * MINUTE].map((age, index) => ({
      id: `p${index}`,
      lat: 70 + index,
      lng: 0,
      time: isoDateTime(Date.now() - age),
    }));
    await publish({ id: 'a', positions });
    expect((await xml(`positSearch?${keyOf('a')}`)).all('//gml:pos', NS).map(({ text }) => text)).toEqual([
      '72 0',
      '71 0',
    ]);
    const during = (index: number) =>
      `positSearch/?ulat=70.5&ulng=-1&llat=69&llng=1&start=${positions[index]!.time}&end=${positions[2]!.time}`;
    expect((await xml(during(0))).attribute('pageElements')).toBe('1');
    expect((await xml(during(1))).attribute('pageElements')).toBe('0');
    expect((await get('positSearch/?start=2020-01-01')).status).toBe(400);
  });
});

describe('sessions', () => {
  test('a cookie reads, but cannot publish, be altered or outlive 20 minutes', async () => {
    const { get, as, instance } = await openMise();
    const issued = (await get('search/loa')).headers.get('set-cookie')!;
    expect(issued).toMatch(/HttpOnly; Secure/);
    const Cookie = issued.split(';')[0]!;
    expect((await as(undefined, { Cookie }).get('search/loa')).status).toBe(200);
    expect((await as(undefined, { Cookie }).publish({ id: 'a' })).status).toBe(401);
    expect(
      (await as(undefined, { Cookie: Cookie.replace(ACCOUNTS.main.user, ACCOUNTS.second.user) }).get('search/loa'))
        .status,
    ).toBe(401);
    instance.context.clock.move(21 * MINUTE);
    const lapsed = await as(undefined, { Cookie }).get('search/loa');
    expect([lapsed.status, await lapsed.text()]).toEqual([401, expect.stringMatching(/lapsed.*HTTP Basic/)]);
  });
});
