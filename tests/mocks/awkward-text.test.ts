import fc from 'fast-check';
import { expect, test } from 'vitest';
import { positionRecord } from '../../fixtures/mise/records.js';
import { toXml } from '../../formats/xml/index.js';
import { searchParameters } from '../../mocks/mise/core/parameters.js';
import { keyOf, NS, openMise } from './mise-support.js';
import { address, nenaMock, PLAIN_SNAPSHOT, rowsIn } from './nena-support.js';
import { openS124 } from './s124-support.js';

const TEXTS = [
  `x' OR '1'='1`,
  'x"; DROP TABLE records; --',
  '%',
  '_',
  'x\r\nSet-Cookie: a=b',
  '<b>&amp;]]>',
  '$&\\😀',
  '007',
];
/** A NUL, each half of a surrogate pair, an overlong NUL and bytes that are no UTF-8. */
const NOT_TEXT = ['%00', '%ED%A0%80', '%ED%B0%80', '%C0%80', '%FF', '%'];

test('MISE keeps an awkward name as text, and finds it by itself alone', async () => {
  const { publish, xml } = await openMise();
  expect(
    (await publish(...TEXTS.map((VesselName, index) => ({ id: `r${index}`, vessel: { VesselName } })))).status,
  ).toBe(201);
  for (const name of TEXTS) {
    const feed = await xml(`search/pos?VesselName=${encodeURIComponent(name)}`);
    expect(feed.all('atom:entry/atom:title', NS).map(({ text }) => text)).toEqual([name]);
  }
});

test('MISE keeps an awkward id out of SQL and headers, and deletes only what is named', async () => {
  const { publish, send, get } = await openMise();
  const ids = ['x', "x'--", '%25', '_', 'x\r\ny', 'x/\u2028/y', 'a&b=é'];
  const update = toXml(positionRecord({ positions: [{ id: 'p', lat: 1, lng: 1 }] }));
  expect((await publish(...ids.map((id) => ({ id })))).status).toBe(201);
  for (const tail of NOT_TEXT) expect((await send('DELETE', `publish/pos/x${tail}`)).status).toBe(400);
  for (const id of ids.reverse()) {
    const location = (await send('PUT', `update/pos?${keyOf(id)}`, update)).headers.get('location')!;
    expect([new URL(location).searchParams.get('RecordID'), (await get(location)).status]).toEqual([id, 200]);
    expect((await send('DELETE', `publish/pos/${encodeURIComponent(id)}`)).status).toBe(204);
    expect((await get(`retrieve/pos?${keyOf(id)}`)).status).toBe(404);
  }
});

test('any MISE query gets a result or a 400', async () => {
  const { get } = await openMise();
  const pieces = [
    ...TEXTS.map(encodeURIComponent),
    ...NOT_TEXT,
    '1',
    '-',
    '.',
    'e999',
    'T',
    '2030-01-31',
    '9'.repeat(30),
    '=',
  ];
  const value = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 2 });
  const pair = fc
    .tuple(fc.constantFrom(...searchParameters('noa'), '__proto__', ''), value)
    .map((each) => each.join('='));
  const holds = fc.asyncProperty(fc.array(pair, { maxLength: 3 }), async (pairs) => {
    const reply = await get(`search/noa?${pairs.join('&')}`);
    expect([200, 400], await reply.text()).toContain(reply.status);
  });
  await fc.assert(holds, { seed: 1, numRuns: 400 });
});

test('S-124 keeps awkward text, and a cookie or path that only starts like an id names nothing', async () => {
  const { ship, consumer, publish } = await openS124();
  const id = await ship.subscribe({ AreaName: TEXTS[0] });
  for (const tail of NOT_TEXT) {
    expect((await consumer(undefined, ship.cookie() + tail).call('session', { method: 'DELETE' })).status).toBe(403);
    expect((await ship.post(`subscribe/${id}${tail}`, 'removeSubscription')).status).toBe(404);
  }
  for (const [index, text] of TEXTS.entries()) await publish(index + 1, { title: text, generalAreas: [text] });
  for (const text of TEXTS) expect(await ship.titles({ AreaName: text })).toEqual([text]);
  expect([await ship.drain(), await ship.subscriptions()]).toEqual([[TEXTS[0]], id]);
});

test('NENA keeps awkward names and values, and refuses what is not text', async () => {
  const { mock, subscribe, act, get } = await nenaMock({ http: true });
  await act(
    'publish',
    TEXTS.map((St_Name, index) => address(index, { St_Name })),
  );
  const rows = rowsIn((await get('snapshot', PLAIN_SNAPSHOT)).body).filter(({ NGUID }) => NGUID.includes(':test-'));
  expect(rows.map(({ St_Name }) => St_Name)).toEqual(TEXTS);
  for (const tail of ['\0', '\ud800']) {
    const NGUID = `${address(0).properties.NGUID}${tail}`;
    const content = Buffer.from(JSON.stringify({ type: 'Feature', properties: { NGUID } }));
    await expect(mock.instance.act('delete', { name: 'edit.json', content })).rejects.toThrow(/NGUID/);
  }

  const url = 'https://127.0.0.1:1/';
  const subscribers = [];
  for (const subscriberName of [...TEXTS, ...TEXTS])
    subscribers.push((await subscribe(url, { subscriberName })).json());
  expect(subscribers.map(({ name }) => name)).toEqual([...TEXTS, ...TEXTS]);
  expect(new Set(subscribers.map(({ id }) => id)).size).toBe(TEXTS.length);
  for (const tail of NOT_TEXT) {
    expect((await get(`subscribers/${subscribers[0].id}${tail}/committed`)).status).toBe(480);
    const raw = `${mock.url}/subscribers/subscribe?notifyUrl=${url}&subscriberName=x${tail}`;
    for (const attempt of ['new', 'renewed']) {
      expect((await fetch(raw, { method: 'POST' })).status, attempt).toBe(tail === '%00' ? 454 : 200);
    }
  }
});
