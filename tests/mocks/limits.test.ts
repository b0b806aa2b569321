import { expect, onTestFinished, test } from 'vitest';
import { startChild } from '../../bench/crash/child.js';
import { DEFAULT_LIMITS } from '../../mocks/host/limits.js';
import { packageRoot } from '../../schemas/index.js';
import { serveNotebook } from '../host/notebook.js';
import { cliMock } from '../support/cli.js';
import { readText, tempFolder } from '../support/folders.js';
import { callControl } from '../support/running-mock.js';
import { openMise } from './mise-support.js';
import { GPKG, nenaMock } from './nena-support.js';

const refusalOf = (answer: Promise<unknown>) =>
  answer.then(
    () => 'accepted',
    ({ message }) => message,
  );

async function inLittleMemory(name: string) {
  const mock = await startChild(name, tempFolder(), [process.execPath, '--max-old-space-size=96']);
  onTestFinished(mock.kill);
  return mock;
}

test.each([
  ['mise', 'PUT', 'publish/pos', 'publish/version'],
  ['s124', 'POST', 'list/', 'session/'],
])('%s refuses vast XML within 96 MB, and carries on', async (name, method, path, probe) => {
  const { ask } = await inLittleMemory(name);
  const attributes = Array.from({ length: 100_000 }, (_, index) => `xmlns:p${index}="u"`).join(' ');
  for (const [body, refusal] of [
    ['<a>'.repeat(4_000_000), /^400 .*100 deep \(the limit xmlDepth\)/],
    [`<a>${'<b/>'.repeat(3_000_000)}</a>`, /^400 .*500000 nodes \(the limit xmlNodes\)/],
    [`<a ${attributes}/>`, /^400 .*200 attributes \(the limit xmlAttributes\)/],
    [`<!DOCTYPE a [<!ENTITY b "${'x'.repeat(50_000)}">]><a>${'&b;'.repeat(50_000)}</a>`, /^400 [^]*DOCTYPE/],
  ] as const) {
    expect(await refusalOf(ask(path, { method, body }))).toMatch(refusal);
  }
  expect((await ask(probe)).status).toBe(200);
});

test('nena refuses a vast range or list, and a zip, within 96 MB, and carries on', async () => {
  const { ask, publish } = await inLittleMemory('nena');
  const details = (list: string) =>
    refusalOf(ask(`transactions/details?formatName=GeoPackage&transactionIdsList=${list}`));
  expect(await details('95:9999999999')).toMatch(/^481 There is no transaction "9999999999"/);
  expect(await details(Array(1001).fill('95:103').join(';'))).toMatch(/^454 .*1000 items \(the limit listLength\)/);
  expect(await refusalOf(publish('PK\x03\x04'))).toMatch(/^400 .*zip archive/);
  expect((await (await ask('transactions?limit=2147483647')).json()).count).toBe(9);
});

test("--limit changes several limits, and MISE's target.json follows", async () => {
  const flags = '--http --limit searchResults=2 --limit uploadBytes=3 --max-body-bytes 5'.split(' ');
  const { targets, control } = await cliMock('mise', tempFolder(), ...flags);
  const { url, headers, options } = targets['mise-search'];
  const search = await fetch(`${url}/search/pos`, { headers });
  const upload = await callControl(control, 'POST', 'actions/publish', 'long');
  expect([options.resultLimit, search.status, await search.text()]).toEqual([
    2,
    413,
    expect.stringContaining('than 2 '),
  ]);
  expect([upload.status, await upload.text()]).toEqual([413, expect.stringContaining('uploadBytes')]);
  const { limits } = await (await callControl(control, 'GET', 'state')).json();
  expect(limits).toEqual({ ...DEFAULT_LIMITS, searchResults: 2, uploadBytes: 3, bodyBytes: 5 });
});

test('a real batch passes at the default depth, and not at a lower one', async () => {
  const statuses = [];
  for (const limits of [{}, { xmlDepth: 2 }])
    statuses.push((await (await openMise({ limits })).publish({ id: 'a' })).status);
  expect(statuses).toEqual([201, 400]);
});

test('nena limits an export and its subscribers, but lets one renew', async () => {
  const { get, subscribe } = await nenaMock({ http: true, limits: { rangeLength: 2, subscribers: 1 } });
  const told = ({ status, body }) => (status === 200 ? 'OK' : `${status} ${body}`);
  const details = async (transactionIdsList) =>
    told(await get('transactions/details', { ...GPKG, transactionIdsList }));
  expect([await details('99:100;100'), await details('99:101')]).toEqual([
    'OK',
    expect.stringMatching(/^454 .*rangeLength/),
  ]);
  const answers = [];
  for (const path of 'aba') answers.push(told(await subscribe(`https://127.0.0.1:1/${path}`)));
  expect(answers).toEqual(['OK', '454 The limit of 1 subscribers is reached.\n', 'OK']);
});

test.each([
  [{ xmlDept: 5 }, 'Did you mean "xmlDepth"?'],
  [{ xmlDepth: 257 }, 'xmlDepth must be a whole number from 1 to 256'],
  [{ sessions: 0 }, 'sessions must be a whole number from 1'],
])('the limits %j are refused', async (limits, message) => {
  await expect(serveNotebook({ limits })).rejects.toThrow(message);
});

test('the manual has each limit with its default', () => {
  const table = /## Limits[^]*?\n## /.exec(readText(packageRoot, 'docs/mocks.md'))![0];
  const rows = [...table.matchAll(/^\| `(\w+)` +\| ([\d,]+)( MiB)?/gm)];
  const documented = rows.map(([, name, number, mib]) => [
    name,
    Number(number.replaceAll(',', '')) * (mib ? 2 ** 20 : 1),
  ]);
  expect(Object.fromEntries(documented)).toEqual(DEFAULT_LIMITS);
});
