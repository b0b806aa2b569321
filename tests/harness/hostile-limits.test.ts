import { writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { geoPackageProblems } from '../../formats/geopackage/checker.js';
import { GeoPackage } from '../../formats/geopackage/reader.js';
import { Context } from '../../suites/harness/context.js';
import { FOLDER_VARIABLE, sharedTroubles } from '../../suites/harness/playwright/plan.js';
import { Session } from '../../suites/harness/session.js';
import { Channel } from '../../suites/common/s124/channel.js';
import { Service } from '../../suites/common/s124/service.js';
import { SpatialInterface } from '../../suites/common/nena/si/client.js';
import { Downloads } from '../../suites/common/nena/si/downloads.js';
import { contextFor } from '../support/context.js';
import { tempFolder } from '../support/folders.js';
import { tamper, wellsPackage } from '../support/geopackages.js';
import { clientFor, judge, sessionFor } from '../support/harness.js';
import { answering, scriptedServer } from '../support/servers.js';

const outcomeOf = (request) =>
  request.then(
    ({ status }) => status,
    ({ message }) => message,
  );
const interfaceOf = (context) => new SpatialInterface(context, context.http, { profile: 'prose', prefix: '' });

/** Paths with "flood" in them pass the size limit, "tiny" ones pass nothing, and the rest only the lowered limit. */
async function flooding() {
  const sizeFor = (path) => (path.includes('flood') ? 30_000 : path.includes('tiny') ? 1 : 5000);
  const { url, seen } = await scriptedServer((request, response) => response.end('x'.repeat(sizeFor(request.url))));
  return { seen, settings: { url, maxResponseBytes: 20_000 } };
}

test('one bad route gets lower limits, and the others keep theirs', async () => {
  const http = clientFor((await flooding()).settings);
  for (const id of [1, 2, 3]) expect(await outcomeOf(http.get(`flood/${id}`))).toMatch(/^[^;]* 20000 bytes[^;]*$/);
  expect(await outcomeOf(http.get('flood/4'))).toMatch(/than 1000 bytes.*since GET \/flood\/1: .* 20000 bytes/);
  expect(await outcomeOf(http.get('other'))).toBe(200);
});

test('several bad routes lower all limits, in every worker, until something answers', async () => {
  vi.stubEnv(FOLDER_VARIABLE, tempFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  const { target } = sessionFor((await flooding()).settings);
  const [first, second] = [1, 2].map(() => {
    const session = new Session({ runId: 'abc123', target, readOnly: false }, undefined, sharedTroubles(target));
    onTestFinished(() => session.close());
    return new Context(session, 'toy/test').http;
  });
  for (const route of 'abc') await outcomeOf(first.get(`flood/${route}`));
  expect(await outcomeOf(second.get('other'))).toMatch(/limits are lower since GET \/flood\/a/);
  expect(await outcomeOf(first.get('tiny'))).toBe(200);
  expect(await outcomeOf(second.get('other'))).toBe(200);
});

test('long polls do not trip the breaker, and time-outs do', async () => {
  const { url } = await scriptedServer(() => undefined);
  const http = clientFor({ url, timeouts: { requestMs: 40 } });
  for (let count = 0; count < 4; count++) await outcomeOf(http.send({ url: 'a', timeoutMs: 10 }));
  for (let count = 0; count < 3; count++) expect(await outcomeOf(http.get('a'))).toMatch(/within 40 ms$/);
  expect(await outcomeOf(http.get('a'))).toMatch(/within 2 ms; limits are lower since .* within 40 ms$/);
});

test('clean-up gives up on a batch, lists all of it, and goes on to the rest', async () => {
  const { settings, seen } = await flooding();
  const { leftovers } = await judge(({ cleanup, http }) => {
    cleanup.add('another thing', () => http.get('tiny'));
    const remover = { kind: 'flood', remove: (_, id) => http.get(`flood/${id}`) };
    cleanup.recordAll(
      remover,
      Array.from({ length: 250 }, (_, id) => ({ what: `${id}`, data: id })),
    );
  }, settings);
  expect(leftovers).toHaveLength(250);
  expect(leftovers.filter(({ reason }) => /not tried.*larger than/.test(reason)).length).toBeGreaterThan(230);
  expect(seen.length).toBeLessThan(20);
  expect(seen.at(-1).url).toBe('/tiny');
});

test('a check that would go on for ever fails', async () => {
  const timeouts = { requestMs: 1, deadlineMs: 1, downloadMs: 1 };
  const { result } = await judge((context) => context.waitUntil(Date.now() + 1e9), { timeouts });
  expect(result).toMatchObject({ status: 'fail', message: expect.stringContaining('busy for over 121 ms') });
});

test.each([
  ['xml', /more than 1048576 elements/, () => `<a>${'<b/>'.repeat(1_100_000)}</a>`],
  ['json', /more than 1048576 values/, () => `[${'{},'.repeat(600_000)}1]`],
  ['json', /nested more than 256/, () => '['.repeat(9000) + ']'.repeat(9000)],
])('dense %s is not parsed: %s', async (kind, message, body) => {
  const { url } = await scriptedServer(answering(200, {}, body()));
  const { result } = await judge(async ({ http }) => (await http.get(''))[kind](), { url });
  expect(result).toMatchObject({ status: 'fail', message: expect.stringMatching(message) });
});

test('brackets in a JSON string are only text', async () => {
  const text = `"${'['.repeat(300)}`;
  const { url } = await scriptedServer(answering(200, {}, JSON.stringify([text])));
  expect((await clientFor({ url }).get('')).json()).toEqual([text]);
});

test('endless pages are paged through once', async () => {
  const { url, seen } = await scriptedServer((_, response) =>
    response.end(JSON.stringify({ totalCount: 1e12, transactions: [{ id: seen.length, pad: 'x'.repeat(900) }] })),
  );
  const si = interfaceOf(contextFor({ url, maxResponseBytes: 1000 }));
  await expect(si.transactions()).rejects.toThrow('/transactions has not ended after 5 items');
  await expect(si.transactions()).rejects.toThrow('has not ended after 5 items (found earlier');
  expect(seen).toHaveLength(5);
});

test('an endless queue costs less the second time', async () => {
  const { url, seen } = await scriptedServer((_, response) => response.end(service.message('endlessNotification')));
  const context = contextFor({ url, maxResponseBytes: 10_000, timeouts: { deadlineMs: 60_000 } });
  const service = new Service(context, context.http);
  const costs = [];
  for (let round = 0; round < 2; round++) {
    const waiting = new Channel(context, context.http, 'downstream/').expect('message', 'it', () => false);
    await expect(waiting).rejects.toThrow('never runs out of messages');
    costs.push(seen.splice(0).length);
  }
  expect(costs[1]).toBeLessThan(costs[0] / 4);
});

test('a zip with a name that leads out of its folder is a violation', async () => {
  const name = Buffer.from('../x');
  // One empty, stored file: its local header, its directory entry, and the end record.
  const [local, entry, end] = [Buffer.alloc(30), Buffer.alloc(46), Buffer.alloc(22)];
  local.write('PK\x03\x04');
  local[26] = entry[28] = name.length;
  entry.write('PK\x01\x02');
  end.write('PK\x05\x06');
  end[8] = end[10] = 1;
  end[12] = entry.length + name.length;
  end[16] = local.length + name.length;
  const { url } = await scriptedServer(answering(200, {}, Buffer.concat([local, name, entry, name, end])));
  const context = contextFor({ url });
  const downloads = new Downloads({ context, si: interfaceOf(context), survey: { formatName: 'gpkg' } });
  await expect(downloads.packagesOf('1')).rejects.toThrow('"../x", which leads out of its folder');
});

test.each([
  [/is recursive/, 'WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n) SELECT id FROM n'],
  [/pairs each row/, 'SELECT a.fid FROM wells a, wells b, wells c'],
])('a view that might never end is not run: %s', (message, select) => {
  const listing = "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('v', 'attributes')";
  const path = tamper(wellsPackage(3), `CREATE VIEW v AS ${select}; ${listing}`);
  expect(() => GeoPackage.open(path)).toThrow(message);
  expect(geoPackageProblems(path)).toMatchObject([{ advisory: true, message: expect.stringMatching(message) }]);
});

test('a corrupt package is a problem, not a crash', () => {
  const path = wellsPackage(1);
  writeFileSync(path, `SQLite format 3\0${'x'.repeat(5000)}`);
  expect(geoPackageProblems(path)).toMatchObject([{ message: expect.stringContaining('Cannot read') }]);
});

test('Retry-After is no longer waited for once it has led nowhere, until a request gets through', async () => {
  const { url, seen } = await scriptedServer((request, response) =>
    response.writeHead(request.url === '/open' ? 200 : 503, { 'Retry-After': '0' }).end(),
  );
  const { http, breaker } = contextFor({ url, timeouts: { deadlineMs: 1000 } });
  while (breaker.isWorthWaiting) await Promise.all(Array.from({ length: 16 }, () => http.get('busy')));
  seen.length = 0;
  expect((await http.get('busy')).status).toBe(503);
  expect(seen).toHaveLength(1);
  await http.get('open');
  expect(breaker.isWorthWaiting).toBe(true);
});
