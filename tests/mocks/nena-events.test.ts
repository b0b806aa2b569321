import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { GAP_OVERLAP } from '../../formats/nena/events.js';
import { header } from '../../formats/sip/index.js';
import { DAY, isoDateTime } from '../../formats/time.js';
import { Transport } from '../../mocks/nena/events/reference/transport.js';
import { readJson } from '../support/folders.js';
import { rectangleRing } from '../support/geopackages.js';
import { runningMock } from '../support/running-mock.js';
import { publishBoundaries, sipPeer, subscriberOf } from './nena-events-support.js';

const plainMock = (options = {}) => runningMock('nena', { http: true, ...options });
const setState = (mock, state) =>
  mock.instance.act('state', { name: 'state.json', content: Buffer.from(JSON.stringify({ state })) });
const stateIn = (message) => JSON.parse(message.body).state;
const field = (west, east) => ({ type: 'MultiPolygon', coordinates: [[rectangleRing(west, 0, east, 0.01)]] });
const GAPS = { Event: GAP_OVERLAP.event, Expires: 96 * 3600 };

async function subscribed(mock, fields = {}) {
  const client = await subscriberOf(mock);
  const response = await client.ask(fields);
  expect(response.status).toBe(200);
  return { ...client, To: header(response, 'To'), first: await client.next() };
}

/** Whatever the mock had to send comes before the answer to the second request. */
async function expectQuiet({ ask }) {
  for (const round of [1, 2]) expect((await ask({}, { method: 'OPTIONS' })).status, `answer ${round}`).toBe(200);
}

test('ElementState: first state, change, refresh, unsubscribe and expiry', async () => {
  const mock = await plainMock();
  const [client, idle] = [await subscribed(mock), await subscribed(mock, { Expires: 600 })];
  expect(stateIn(client.first)).toBe('Normal');
  await setState(mock, 'Overloaded');
  expect([await client.next(), await idle.next()].map(stateIn)).toEqual(['Overloaded', 'Overloaded']);
  await expect(setState(mock, 'Tired')).rejects.toThrow('"state" must be one of');

  await client.ask({ To: client.To, Expires: 7200 });
  expect(header(await client.next(), 'Subscription-State')).toBe('active;expires=7200');
  await mock.instance.act('clock', 4000);
  expect(header(await idle.next(), 'Subscription-State')).toBe('terminated;reason=timeout');
  expect((await client.ask({ To: client.To, Expires: 0 })).status).toBe(200);
  expect(header(await client.next(), 'Subscription-State')).toMatch(/^terminated/);
  expect((await client.ask({ To: client.To })).status).toBe(481);
});

test('each refusal has its status, and shows in the journal', async () => {
  const mock = await plainMock({ limits: { subscribers: 1 } });
  const { ask, next } = await subscriberOf(mock);
  const filter = { 'Content-Type': 'application/simple-filter+xml' };
  const refusals = [
    [489, { Event: 'presence' }],
    [423, { Expires: 5 }],
    [400, { Expires: 'soon' }],
    [400, { Contact: undefined }],
    [400, { Event: `${GAP_OVERLAP.event};max-rate=0` }],
    [406, { Accept: 'text/plain' }],
    [420, { Require: 'eventlist' }],
    [603, { From: '<sip:gis@restricted.example>;tag=1' }],
    [405, {}, { method: 'INVITE' }],
    [415, {}, { body: 'x' }],
    [488, filter, { body: '<a>' }],
  ];
  for (const [status, ...request] of refusals) expect((await ask(...request)).status).toBe(status);
  expect(mock.instance.journal.after().map(({ status, breach }) => breach && status)).toEqual(
    refusals.map(([status]) => status),
  );

  expect((await ask(filter, { body: '<filter-set xmlns="urn:ietf:params:xml:ns:simple-filter"/>' })).status).toBe(200);
  await next();
  expect((await ask()).status).toBe(482);
  expect((await ask({ 'Call-ID': 'another' })).status).toBe(503);
});

test('over TLS the certificate decides, whatever From says', async () => {
  const mock = await runningMock('nena');
  const { url, tls, accounts } = readJson(mock.configFile).targets['nena-events'];
  const statusFor = async (identity) => (await (await subscriberOf(mock, identity)).ask()).status;
  expect(url).toMatch(/^sips:/);
  expect([await statusFor(tls), await statusFor(accounts.restricted.tls), await statusFor()]).toEqual([200, 603, 403]);
  expect((await (await subscriberOf({ sipUri: url.replace('sips', 'sip') })).ask()).status).toBe(403);
});

test('a malformed or oversized message costs only its own connection', async () => {
  const mock = await plainMock();
  const bystander = await subscribed(mock);
  const [large, garbled] = [await subscriberOf(mock), await subscriberOf(mock)];
  expect((await large.ask({}, { body: 'x'.repeat(70_000) })).status).toBe(513);
  garbled.socket.write('hello\r\n\r\n');
  await once(garbled.socket, 'close');
  await setState(mock, 'Down');
  expect(stateIn(await bystander.next())).toBe('Down');
});

test('once its connection has closed, a subscriber is notified at its Contact', async () => {
  const mock = await plainMock();
  const server = createServer();
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const client = await subscribed(mock, { Contact: `<sip:gis@127.0.0.1:${server.address().port};transport=tcp>` });
  await once(client.socket.end(), 'close');
  const called = once(server, 'connection');
  await setState(mock, 'Down');
  expect(stateIn(await sipPeer((await called)[0]).next())).toBe('Down');
});

test('no connection is opened to a Contact that the guard refuses', () => {
  const asked = [];
  const transport = new Transport({}, { mayNotify: ({ hostname }) => asked.push(hostname) < 0 });
  expect(transport.dial({ target: 'sip:gis@LOCALHOST', routes: [] })).toBeUndefined();
  expect(asked).toEqual(['localhost']);
});

test('max-rate holds changes back and sends the last; min-rate repeats it', async () => {
  const mock = await plainMock();
  const client = await subscribed(mock, { Event: 'emergency-ElementState;max-rate=0.01;min-rate=0.002' });
  expect(header(client.first, 'Subscription-State')).toContain(';max-rate=0.01;min-rate=0.002');
  for (const state of ['Overloaded', 'Down']) await setState(mock, state);
  await expectQuiet(client);
  for (const seconds of [100, 500]) {
    await mock.instance.act('clock', seconds);
    expect(stateIn(await client.next())).toBe('Down');
  }
});

test('a gap is told to old and new subscribers, and daily until it is below the threshold', async () => {
  const mock = await plainMock();
  const client = await subscribed(mock, GAPS);
  expect(client.first.body).toBe('');
  await publishBoundaries(mock, ['a.example', field(0, 0.01)], ['b.example', field(0.0101, 0.02)]);
  const { body } = await client.next();
  expect(JSON.parse(body)).toEqual({
    agency: ['https://a.example/', 'https://b.example/'],
    layer: ['PsapPolygon'],
    gap: true,
    area: expect.stringContaining(' 0.0101'),
  });
  expect((await subscribed(mock, GAPS)).first.body).toBe(body);
  await mock.instance.act('clock', 86_400);
  expect((await client.next()).body).toBe(body);

  await publishBoundaries(mock, ['b.example', field(0.0100006, 0.02)]);
  await mock.instance.act('clock', 86_400);
  await expectQuiet(client);
});

test('a future overlap has its dateTime until it begins', async () => {
  const mock = await plainMock();
  const client = await subscribed(mock, GAPS);
  const Effective = isoDateTime(Date.now() + DAY / 2);
  await publishBoundaries(mock, ['a.example', field(0, 0.01)], ['b.example', field(0.009, 0.02), { Effective }]);
  const { dateTime, ...overlap } = JSON.parse((await client.next()).body);
  expect([dateTime, overlap.gap]).toEqual([Effective, false]);
  await mock.instance.act('clock', 43_200);
  expect(JSON.parse((await client.next()).body)).toEqual(overlap);
});

test('a request with bare line feeds is told so', async () => {
  const { socket, next } = await subscriberOf(await plainMock());
  const fields = ['Via: SIP/2.0/TCP a;branch=z9hG4bK1', 'From: <sip:a@b>;tag=1', 'To: <sip:c@d>', 'Call-ID: bare'];
  socket.write(['OPTIONS sip:c@d SIP/2.0', ...fields, 'CSeq: 1 OPTIONS', 'Content-Length: 0', '', ''].join('\n'));
  const answer = await next();
  expect([answer.status, header(answer, 'Call-ID')]).toEqual([400, 'bare']);
  expect(JSON.stringify(answer)).toContain('CR LF');
});
