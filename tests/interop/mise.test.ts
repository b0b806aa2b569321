import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MISE } from '../../formats/mise/namespaces.js';
import { DAY, isoDate } from '../../formats/time.js';
import { parseXml, toXml, toXmlDocument, type XmlElement } from '../../formats/xml/index.js';
import { ACCOUNTS, basicAuthorization } from '../../mocks/mise/core/accounts.js';
import { cliRun, selecting, start } from '../support/cli.js';
import { readJson, readText, tempFolder } from '../support/folders.js';
import { clientFor } from '../support/harness.js';
import { intercept, runningMock } from '../support/running-mock.js';

const corpus = process.env.PLUMBLINE_CORPUS!;
const recordsIn = (root: XmlElement) => [root, ...root.descendants()].filter((each) => each.is('posex:Message', MISE));
const placesIn = (root: XmlElement) => root.all('//gml:pos', MISE).map(({ text }) => text);
const leaves = (root: XmlElement) =>
  root
    .descendants()
    .flatMap((each) => (each.elements.length > 0 ? [] : `${each.localName} ${each.text}`))
    .sort();

/** What xmllint holds against these records under the official schema. */
async function objections(records: Iterable<string>) {
  const cwd = tempFolder();
  const files = [...records].map((record, index) => {
    writeFileSync(join(cwd, `${index}.xml`), record);
    return `${index}.xml`;
  });
  const schema = join(corpus, 'mise/xsd/exchange/3.2/position-exchange.xsd');
  const { stderr } = await start('xmllint', ['--nonet', '--noout', '--schema', schema, ...files], { cwd }).ended;
  const lines = stderr.trimEnd().split('\n');
  return lines.filter((line) => line.endsWith(' validates')).length === files.length
    ? []
    : lines.filter((line) => !line.endsWith(' validates'));
}

function specificationsUpdate() {
  const listings = readText(corpus, '../specs/mise-publish.html').match(/(?<=<pre[^>]*>)[^]*?(?=<\/pre>)/g) ?? [];
  return parseXml(`<pre>${listings.find((listing) => listing.includes('gml:Point'))}</pre>`).text;
}

test("the official sample is published, found and retrieved, and takes the specification's update", async () => {
  const target = readJson((await runningMock('mise')).configFile).targets['mise-publish'];
  const client = clientFor(target);
  const put = (url, body, query?) =>
    client.send({ method: 'PUT', url, query, body, headers: { 'Content-Type': 'application/xml; charset=UTF-8' } });
  const sample = readText(corpus, 'mise/samples/SamplePosition.xml')
    .replace(/^<\?xml.*?\?>/, '')
    .replace('2012-01-01', isoDate(Date.now() + 10 * DAY));

  expect((await put('publish/pos/', `<mise-recordset pageElements="1">${sample}</mise-recordset>`)).status).toBe(201);

  const feed = (await client.get('search/pos', { VesselName: 'MV Example', VesselOwnerName: 'John Doe' })).xml();
  expect(feed.all('*:entry/*:id').map(({ text }) => text)).toEqual(['00000001']);
  const link = new URL(feed.first('*:entry/*:link')!.attribute('href')!);
  const retrieved = (await client.get(link)).xml();
  expect(placesIn(retrieved).sort()).toEqual(['-1.0 -1.0', '1.0 1.0', '2.0 2.0']);
  expect(leaves(retrieved)).toEqual(leaves(parseXml(sample)));

  const update = await put('update/pos/', specificationsUpdate(), { entityid: target.entityId, recordid: '00000001' });
  expect(update.status, update.text()).toBe(204);
  const located = (await client.get(new URL(update.header('Location')!))).xml();
  expect(placesIn(located)).toEqual(['-1.0 -1.0']);
  const updated = (await client.get(link)).xml();
  expect(placesIn(updated)).toHaveLength(4);
  expect(await objections([feed, retrieved, located, updated].flatMap(recordsIn).map(toXmlDocument))).toEqual([]);
  expect(await objections([sample.replace('gml:id="tp2"', 'gml:id="tp1"')])).not.toEqual([]);
});

test('every Position record that the suites send as valid, or the mock writes, fits the official schema', async () => {
  const mock = await runningMock('mise');
  const byEndpoint = new Map<string, Set<string>>();
  intercept(mock, async (request, forward) => {
    const { url, method, headers } = request;
    const body = method === 'PUT' ? await request.text() : undefined;
    const response = await forward(new Request(url, { method, headers, body }));
    const text = response.ok ? (body ?? (await response.clone().text())) : '';
    if (text.includes(MISE.posex) && /xml/.test((body ? request : response).headers.get('content-type') ?? '')) {
      const endpoint = new URL(url).pathname.split('/')[1]!;
      for (const record of recordsIn(parseXml(text))) {
        byEndpoint.set(endpoint, (byEndpoint.get(endpoint) ?? new Set()).add(toXml(record)));
      }
    }
    return response;
  });
  const client = clientFor(readJson(mock.configFile).targets['mise-search']);
  const samples = (await client.get('search/pos')).xml().all('*:entry/*:link');
  expect(samples.length).toBeGreaterThan(3);
  for (const link of samples) await client.get(new URL(link.attribute('href')!));

  const { results } = await cliRun(['mise-publish', 'mise-search', '--config', mock.configFile]);

  // As every check passed, the mock accepted exactly what the suites meant as valid.
  const inProfile = results.checks.filter(({ message }) => message !== 'outside the profile header');
  expect(inProfile.filter(({ status }) => status !== 'pass')).toEqual([]);
  expect([...byEndpoint.keys()].sort()).toEqual(['positSearch', 'publish', 'retrieve', 'search', 'update']);
  for (const [endpoint, records] of byEndpoint) expect(await objections(records), endpoint).toEqual([]);
});

test("a failure's curl line repeats the request", async () => {
  const mock = await runningMock('mise', { basePath: '/mise' });
  const puts = [];
  intercept(mock, async (request, forward) => {
    if (request.method !== 'PUT') return forward(request);
    const { url, method, headers } = request;
    const body = await request.text();
    puts.push({ url, body, type: headers.get('content-type') });
    const response = await forward(new Request(url, { method, headers, body }));
    return response.status === 201 ? new Response('stored') : response;
  });
  const { out, results } = await cliRun([
    'mise-publish',
    '--config',
    mock.configFile,
    ...selecting('publish-one-record'),
  ]);
  expect(results.checks).toMatchObject([{ status: 'fail', message: 'expected 201, got 200' }]);
  const [original] = puts.splice(0).slice(-1);

  const line = results.checks[0].curl.replace('[redacted]', basicAuthorization(ACCOUNTS.main));
  const { stdout } = await start('sh', ['-c', `${line} --noproxy '*' -w ' %{http_code}'`], { cwd: out }).ended;

  expect([stdout, puts]).toEqual(['stored 200', [original]]);
});
