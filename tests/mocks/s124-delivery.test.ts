import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { expect, onTestFinished, test } from 'vitest';
import { HOUR, MINUTE } from '../../formats/time.js';
import { mswMock } from '../../mocks/host/msw.js';
import { CONSUMERS } from '../../mocks/s124/reference/consumers.js';
import { s124 } from '../../mocks/s124/index.js';
import { LIMITS } from '../../mocks/s124/reference/model.js';
import { tempFolder } from '../support/folders.js';
import { cancelling, consumerOf, openS124, ROOT } from './s124-support.js';

const REMOVED = 'uploadSubscriptionRemovedNotification';
const WAIT = { headers: { Prefer: 'wait=20' } };
const untilWaiting = () => new Promise((resolve) => setImmediate(resolve));

test('a cancellation reaches those who followed the warning, and ends a subscription to it', async () => {
  const { consumer, publish } = await openS124();
  const [byId, byArea, elsewhere] = [consumer(), consumer(), consumer()];
  await publish(1);
  await byId.subscribe({ S124Identifier: (await byId.list({ AreaName: 'Trial area' }))[0]!.id! });
  await byArea.subscribe({ Geometry: 'POINT (-30 10)' });
  await elsewhere.subscribe({ AreaName: 'Kattegat' });
  await publish(2, cancelling(1));
  expect([await byId.drain(), await byArea.drain(), await elsewhere.drain()]).toEqual([
    ['Trial 2', REMOVED],
    ['Trial 2'],
    [],
  ]);
});

test('a waiting poll gets the next warning, and one that was cut off takes nothing', async () => {
  const { ship, publish } = await openS124();
  await ship.subscribe();
  const cut = new AbortController();
  const abandoned = ship.poll({ ...WAIT, signal: cut.signal });
  await untilWaiting();
  const waiting = ship.poll(WAIT);
  await untilWaiting();
  cut.abort();
  expect(await abandoned).toBeUndefined();
  await publish(1);
  expect((await waiting)?.operation).toBe('uploadData');
});

test('a delivery comes again until it is acknowledged, a few times at most', async () => {
  const { ship, publish, clock } = await openS124();
  await ship.subscribe();
  await publish(1);
  await publish(2);
  const [lost, received] = [await ship.poll(), await ship.poll()];
  await ship.acknowledge(received!.id);
  const later = [];
  for (let round = 0; round < LIMITS.deliveryAttempts; round++) {
    clock.move(2 * MINUTE);
    later.push((await ship.poll())?.id, await ship.poll());
  }
  expect(later.filter(Boolean)).toEqual([lost!.id, lost!.id]);
});

test('sessions, subscriptions, queues and warnings survive a restart', async () => {
  const data = tempFolder();
  const before = await openS124({ data });
  const subscription = await before.ship.subscribe();
  await before.publish(1);
  await before.close();
  const after = await openS124({ data });
  const ship = after.consumer(CONSUMERS.main, before.ship.cookie());
  await after.publish(2, cancelling(1));
  expect([await ship.subscriptions(), await ship.drain()]).toEqual([subscription, ['Trial 1', 'Trial 2']]);
  expect(await ship.titles({ AreaName: 'Trial area', Status: '1' })).toEqual(['Trial 1']);
});

test("a session times out, and is of no use with another consumer's credentials", async () => {
  const { ship, consumer, clock } = await openS124();
  await ship.subscribe();
  expect((await consumer(CONSUMERS.second, ship.cookie()).call('downstream')).status).toBe(403);
  const basic = { headers: { Authorization: `Basic ${btoa(`${CONSUMERS.main.name}:${CONSUMERS.main.secret}`)}` } };
  expect((await ship.call('downstream', basic)).status).toBe(204);
  clock.move(HOUR);
  expect((await ship.call('downstream')).status).toBe(403);
});

test('sessions, subscriptions and queues have limits, and each refusal says so', async () => {
  const limits = { sessions: 1, subscriptionsPerSession: 1, queueLength: 2, openPolls: 1, geometryPositions: 2 };
  const { ship, consumer, publish, instance } = await openS124({ limits });
  const told = async (reply: Response) => `${reply.status} ${await reply.text()}`;
  await ship.subscribe();
  expect(await told(await consumer().call('session'))).toMatch(/^503 The limit of 1 sessions/);
  expect(await told(await ship.post('subscribe', 'startSubscription'))).toMatch(/^429 A session can hold 1/);
  expect(await told(await ship.get({ Geometry: 'LINESTRING(0 0,1 1,2 2)' }))).toMatch(/^400 .* more than 2 positions/);
  for (const number of [4, 5]) {
    const waiting = ship.poll(WAIT);
    await untilWaiting();
    expect(await told(await ship.call('downstream', WAIT))).toMatch(/^503 The limit of 1 waiting polls/);
    await publish(number);
    await ship.acknowledge((await waiting)!.id);
  }
  for (const number of [1, 2, 3]) await publish(number);
  expect(await told(await ship.call('downstream'))).toMatch(/^403 .* messages unfetched/);
  expect(instance.context.store.all('SELECT id FROM parcels')).toEqual([]);
});

test("under msw, two consumers stay separate even when msw's jar holds a session cookie", async () => {
  const { handlers, instance } = await mswMock(s124, ROOT);
  const [first, second] = [consumerOf((request) => fetch(request)), consumerOf((request) => fetch(request))];
  const fillJar = http.get(
    `${ROOT}/login`,
    () => new HttpResponse(null, { headers: { 'Set-Cookie': `${first.cookie()}; Path=/; HttpOnly` } }),
  );
  const server = setupServer(fillJar, ...handlers);
  server.listen({ onUnhandledRequest: 'error' });
  onTestFinished(() => instance.close().finally(() => server.close()));
  const own = await first.subscribe();
  await fetch(`${ROOT}/login`);
  const other = await second.subscribe();
  expect([await first.subscriptions(), await second.subscriptions()]).toEqual([own, other]);
  expect((await consumerOf((request) => fetch(request)).call('downstream')).status).toBe(403);
});
