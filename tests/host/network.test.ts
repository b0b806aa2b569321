import { setupServer } from 'msw/node';
import { expect, onTestFinished, test } from 'vitest';
import { mswMock } from '../../mocks/host/msw.js';
import { clientOf, nenaMock } from '../mocks/nena-support.js';
import { cli, cliMock } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';
import { callControl } from '../support/running-mock.js';
import { notebook, serveNotebook } from './notebook.js';

async function outcomes(count: number, send: () => Promise<{ status: number }>) {
  const seen = [];
  while (seen.length < count) {
    seen.push(
      await send().then(
        ({ status }) => status,
        (error) => (error.cause ?? error).code ?? 'failed',
      ),
    );
  }
  return seen;
}

test('a burst comes once or in each period, and its requests change nothing', async () => {
  const { add, notes, control, instance } = await serveNotebook({ network: { burst5xx: { count: 2 } } });
  expect(await outcomes(4, () => add('once'))).toEqual([503, 503, 200, 200]);
  await callControl(control, 'PUT', 'network', { burst5xx: { count: 1, every: 3 } });
  expect(await outcomes(4, () => add('often'))).toEqual([503, 200, 200, 503]);
  await callControl(control, 'PUT', 'network', {});
  expect(await notes()).toEqual(['sample', 'once', 'once', 'often', 'often']);
  expect(instance.journal.after().filter(({ status }) => status === 503)).toHaveLength(4);

  await callControl(control, 'POST', 'reset');
  expect(await outcomes(3, () => add('again'))).toEqual([503, 503, 200]);
});

test.each([{ http: true }, { http: false }])('every third connection is reset: %j', async (options) => {
  const { get, mock } = await nenaMock({ ...options, network: { resetEvery: 3 } });
  expect(await outcomes(7, () => get('Versions'))).toEqual([200, 200, 'ECONNRESET', 200, 200, 'ECONNRESET', 200]);
  expect(mock.instance.journal.after().map(({ status }) => status)).toEqual([200, 200, 0, 200, 200, 0, 200]);
});

test('a dripping answer comes whole, in pieces', async () => {
  const { instance } = await serveNotebook({ network: { drip: 40 } });
  const serve = instance.network.around(() => new Response('0123456789', { status: 201, headers: { ETag: '"1"' } }));
  const reply = await serve(new Request('http://127.0.0.1:1/'), { cleartext: false });
  const pieces = [];
  for await (const piece of reply.body!) pieces.push(Buffer.from(piece).toString());
  expect([reply.status, reply.headers.get('etag'), pieces]).toEqual([201, '"1"', ['0123', '4567', '89']]);
});

test('a delayed request has no effect until its time comes, and none if its client leaves', async () => {
  const { instance, notes } = await serveNotebook({ network: { delay: 3_600_000 } });
  const client = new AbortController();
  const request = new Request('http://127.0.0.1:1/', { method: 'PUT', body: 'late', signal: client.signal });
  const held = instance.network.around((each) => instance.fetch(each))(request, { cleartext: false });
  instance.network.set({ delay: 1 });
  expect(await notes()).toEqual(['sample']);
  client.abort();
  expect([(await held).type, await notes()]).toEqual(['error', ['sample']]);
});

test.each([
  [{ delay: -1 }, 'delay must be a whole number'],
  [{ drip: '5' }, 'drip must be a whole number'],
  [{ burst5xx: null }, 'count must be'],
  [{ burst5xx: { count: 3, every: 2 } }, 'from 3'],
  [{ lag: 1 }, 'only these keys'],
])('the control API refuses %j and keeps what is in force', async (body, message) => {
  const { control } = await serveNotebook({ network: { resetEvery: 5 } });
  const response = await callControl(control, 'PUT', 'network', body);
  expect([response.status, (await response.json()).error]).toEqual([400, expect.stringContaining(message)]);
  expect((await (await callControl(control, 'GET', 'state')).json()).network).toEqual({ resetEvery: 5 });
});

test('under msw, a reset is a network error', async () => {
  const root = 'http://127.0.0.1:1/notes';
  const { handlers, instance } = await mswMock(notebook, root, { network: { resetEvery: 2 } });
  const server = setupServer(...handlers);
  server.listen({ onUnhandledRequest: 'error' });
  onTestFinished(() => instance.close().finally(() => server.close()));
  expect(await outcomes(3, () => fetch(root))).toEqual([200, 'failed', 200]);
});

test('the four flags work together', async () => {
  const flags = '--http --delay 1 --drip 100000 --reset-every 3 --burst-5xx 1/4'.split(' ');
  const { get, ids } = clientOf((await cliMock('nena', tempFolder(), ...flags)).targets['nena-si']);
  expect(await outcomes(6, () => get('Versions'))).toEqual([503, 200, 'ECONNRESET', 200, 503, 'ECONNRESET']);
  expect(await ids('transactions', { limit: 2 })).toEqual(['95', '96']);
  expect((await cli(['mock', 'nena', '--burst-5xx', 'some'])).stderr).toContain('Expected COUNT or COUNT/EVERY');
});
