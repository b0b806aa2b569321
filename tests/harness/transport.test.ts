import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { clientFor, judge } from '../support/harness.js';
import { answering, scriptedServer } from '../support/servers.js';

test('keeps the base path, encodes the query, and adds no Accept header', async () => {
  const { url, seen } = await scriptedServer();
  await clientFor({ url: `${url}/a/b`, headers: { 'X-Key': 'k' } }).get('c:d/e', { q: 'x&y é+', left: undefined });
  expect(seen[0].url).toBe('/a/b/c:d/e?q=x%26y%20%C3%A9%2B');
  expect(Object.keys(seen[0].headers).sort()).toEqual(['connection', 'host', 'user-agent', 'x-key']);
});

test('undoes gzip and a declared charset', async () => {
  const headers = { 'Content-Encoding': 'gzip', 'Content-Type': 'text/xml; charset=ISO-8859-1' };
  const { url } = await scriptedServer(answering(200, headers, gzipSync(Buffer.from('<a>é</a>', 'latin1'))));
  expect((await clientFor({ url }).get('')).xml().text).toBe('é');
});

describe('a target that gives no usable answer fails the check', () => {
  const gzip = { 'Content-Encoding': 'gzip' };
  test.each([
    ['silence', () => undefined, /no complete answer within 200 ms/, 200],
    ['a body that never ends', (_, response) => response.write('a'), /no complete answer within 200 ms/, 200],
    ['a large body', answering(200, {}, 'x'.repeat(20_001)), /larger than 20000 bytes/],
    ['a gzip bomb', answering(200, gzip, gzipSync(Buffer.alloc(10_000_000))), /larger than 20000 bytes/],
    ['false gzip', answering(200, gzip, 'plain'), /does not match its Content-Encoding/],
    ['a dropped connection', ({ socket }) => socket.destroy(), /connection closed/],
    ['garbage', ({ socket }) => socket.end('hello\r\n\r\n'), /not valid HTTP/],
    ['a redirect loop', answering(302, { Location: '/' }), /more than 5 redirects/],
    ['a redirect out of HTTP', answering(302, { Location: 'data:,x' }), /not an HTTP URL/],
  ])('%s', async (_, script, message, requestMs = 10_000) => {
    const { url } = await scriptedServer(script);
    const { result } = await judge(({ http }) => http.get(''), {
      url,
      maxResponseBytes: 20_000,
      timeouts: { requestMs },
    });
    expect(result).toMatchObject({ status: 'fail', message: expect.stringMatching(message), curl: `curl ${url}/` });
  });
});

test.each([
  [302, 'PUT', ['PUT /old']],
  [307, 'PUT', ['PUT /old', 'PUT /new']],
  [302, 'GET', ['GET /old', 'GET /new']],
])('a %i to a %s never changes the method', async (status, method, expected) => {
  const { url, seen } = await scriptedServer((request, response) =>
    response.writeHead(request.url === '/old' ? status : 200, { Location: '/new' }).end(),
  );
  await clientFor({ url }).send({ method, url: 'old' });
  expect(seen.map((each) => `${each.method} ${each.url}`)).toEqual(expected);
});

test('each caller has its own cookies', async () => {
  const { url, seen } = await scriptedServer(answering(200, { 'Set-Cookie': 'id=one' }));
  const client = clientFor({ url });
  for (const caller of [client, client, client.as({})]) await caller.get('');
  expect(seen.map(({ headers }) => headers.cookie)).toEqual([undefined, 'id=one', undefined]);
});

test.each([
  ['0', 200, 2],
  ['soon', 200, 2],
])('Retry-After: %s ends in %i after %i requests', async (delay, status, requests) => {
  const { url, seen } = await scriptedServer((_, response) =>
    response.writeHead(seen.length === 1 ? 429 : 200, { 'Retry-After': delay }).end(),
  );
  expect((await clientFor({ url }).get('')).status).toBe(status);
  expect(seen).toHaveLength(requests);
});

test('a read-only run sends no write', async () => {
  const { url, seen } = await scriptedServer();
  for (const request of [{ method: 'PUT' }, { method: 'DELETE' }, { method: 'GET', writes: true }]) {
    const { result } = await judge(({ http }) => http.send({ url: '', ...request }), { url, readOnly: true });
    expect(result).toMatchObject({ status: 'untested', message: expect.stringContaining('--read-only') });
  }
  expect(seen).toEqual([]);
});

test('a long conversation keeps its start and its end', async () => {
  const { url } = await scriptedServer();
  const { exchanges, omitted } = await judge(
    async ({ http }) => {
      for (let index = 1; index <= 45; index++) await http.get(String(index));
    },
    { url },
  );
  expect([exchanges[0]?.request.url, exchanges.at(-1)?.request.url, omitted]).toEqual([`${url}/1`, `${url}/45`, 5]);
});
