import { setupServer } from 'msw/node';
import { describe, expect, onTestFinished, test } from 'vitest';
import { mockHandlers } from '../../runner/mock.js';
import { privatePki } from '../support/servers.js';
import { address, clientOf, GPKG, nenaMock, PLAIN_SNAPSHOT } from './nena-support.js';

const NOBODY = 'https://127.0.0.1:1/never-called';

describe('lists', () => {
  test('the history has a gap and identifiers that change length, and pages from 1', async () => {
    const { get, ids } = await nenaMock();

    const { transactions } = (await get('transactions')).json();

    expect(transactions.map(({ id }) => Number(id))).toEqual([95, 96, 97, 98, 99, 100, 101, 102, 103]);
    expect(transactions.filter((each) => each.operationsCount === 0).map(({ id }) => id)).toEqual(['98']);
    expect((await get('transactions', { start: 9, limit: 5 })).json()).toMatchObject({ count: 1, totalCount: 9 });
    expect(await ids('transactions', { start: 10 })).toEqual([]);
    expect(await ids('transactions/since', { transactionId: '99', limit: 2 })).toEqual(['100', '101']);
  });

  test('a bad request is refused with its status and its cause', async () => {
    const { get } = await nenaMock();
    const details = (transactionIdsList) => ['transactions/details', { ...GPKG, transactionIdsList }];

    for (const [path, query, status, cause] of [
      ['transactions', { start: 0 }, 454, 'start must be'],
      ['transactions', { limit: '1e1' }, 454, 'limit must be'],
      ['transactions/since', {}, 454, 'transactionId'],
      ['transactions/since', { transactionId: '099' }, 404, '"099"'],
      ['transactions/%E0%A4%A', {}, 404, 'no transaction'],
      ['subscribers/x%00/committed', {}, 480, 'no subscriber'],
      ['subscribers/subscribe', {}, 405, 'POST'],
      [...details('95:9999999999'), 481, '9999999999'],
      [...details('100:99'), 454, 'range'],
      [...details('95;'), 454, 'semicolons'],
      ['snapshot', { ...PLAIN_SNAPSHOT, formatName: 'KML' }, 482, 'GeoPackage'],
      ['snapshot', { ...GPKG, transferCoding: 'br' }, 483, 'gzip, deflate, identity'],
    ]) {
      const reply = await get(path, query);
      expect([path, reply.status, reply.body.toString()]).toEqual([path, status, expect.stringContaining(cause)]);
    }
  });

  test('the openapi profile has its own paths, members and time lapse', async () => {
    const { get, ids, act, subscribe } = await nenaMock({ profile: 'openapi' });
    await act('publish', [address(1), address(2)]);

    expect(await ids('transactions/since', { timeLapse: 3600 })).toEqual(['103']);
    expect((await get('transactions/103')).json().modifiedItems).toEqual([
      { itemName: 'SiteStructureAddressPoint', insertCount: 2, updateCount: 0, deleteCount: 0 },
    ]);
    expect((await get('snapshot', PLAIN_SNAPSHOT)).status).toBe(404);
    expect((await get('Versions')).json().versions).toEqual([{ major: 1, minor: 0 }]);
    expect(Object.keys((await subscribe(NOBODY)).json())).toEqual(['id', 'name', 'url']);
  });

  test('moving the clock back leaves the log in the order of time', async () => {
    const { mock, get, act } = await nenaMock();
    await mock.instance.act('clock', 86_400);
    await act('publish', [address(1)]);
    await mock.instance.act('clock', -86_400);
    await act('publish', [address(2)]);

    const dates = (await get('transactions')).json().transactions.map((each) => each.transactionDate);

    expect(dates).toHaveLength(11);
    expect(dates).toEqual(dates.toSorted());
  });
});

describe('subscribers', () => {
  test('commits split the history, for that subscriber only', async () => {
    const { subscribe, send, ids } = await nenaMock();
    const [one, other] = [(await subscribe(NOBODY)).json().id, (await subscribe(`${NOBODY}2`)).json().id];

    for (const transactionId of ['101', '96', '101'])
      expect((await send('PUT', `subscribers/${one}/commit`, { transactionId })).status).toBe(200);

    expect(await ids(`subscribers/${one}/committed`)).toEqual(['96', '101']);
    expect(await ids(`subscribers/${one}/notCommitted`)).toEqual(['95', '97', '99', '100', '102', '103']);
    expect(await ids(`subscribers/${other}/committed`)).toEqual([]);
  });

  test('the same name and URL renew a subscription, and end it with an expiry of 0', async () => {
    const { subscribe, get } = await nenaMock();
    const first = (await subscribe(NOBODY, { expiry: 60 })).json();
    const renewed = (await subscribe(NOBODY, { expiry: 3600 })).json();
    expect(renewed.id).toBe(first.id);
    expect(renewed.expires > first.expires).toBe(true);

    expect((await subscribe(NOBODY, { expiry: 0 })).json().id).toBe(first.id);

    expect((await get(`subscribers/${first.id}/committed`)).status).toBe(480);
  });
});

describe('mutual TLS', () => {
  test('no certificate, a foreign one and an expired one get 403', async () => {
    const { target } = await nenaMock();

    for (const tls of [{}, (await privatePki()).client, target.accounts.expired.tls]) {
      expect((await clientOf(target, tls).get('Versions')).status).toBe(403);
    }
  });

  test("the restricted client sees the lists, but no data and nobody else's subscriber", async () => {
    const { target, subscribe } = await nenaMock();
    const restricted = clientOf(target, target.accounts.restricted.tls);
    const { id } = (await subscribe(NOBODY)).json();

    expect((await restricted.get('transactions')).status).toBe(200);
    expect((await restricted.get('snapshot', PLAIN_SNAPSHOT)).status).toBe(403);
    expect((await restricted.subscribe(NOBODY)).status).toBe(403);
    expect((await restricted.get(`subscribers/${id}/committed`)).status).toBe(480);
  });

  test('without TLS, the target has no accounts but still a certificate for an endpoint', async () => {
    const { target, ids } = await nenaMock({ http: true, basePath: '/SpatialInterface' });

    expect(await ids('transactions', { limit: 1 })).toEqual(['95']);
    expect([target.tls, target.accounts, Object.keys(target.listen)]).toEqual([undefined, undefined, ['cert', 'key']]);
  });
});

test('the msw handlers serve lists and packages', async () => {
  const root = 'https://127.0.0.1:1/si';
  const { handlers, instance } = await mockHandlers('nena', root);
  const server = setupServer(...handlers);
  server.listen({ onUnhandledRequest: 'error' });
  onTestFinished(() => (server.close(), instance.close()));

  expect(await (await fetch(`${root}/transactions`)).json()).toMatchObject({ totalCount: 9 });
  expect(await (await fetch(`${root}/snapshot?formatName=GeoPackage&transferCoding=gzip`)).text()).toMatch(
    /^SQLite format 3/,
  );
});
