/** A mock that was started from the command line, as a vendor's server would be. */
import { expect, test } from 'vitest';
import { positionRecord, recordset } from '../../fixtures/mise/records.js';
import { toXmlDocument } from '../../formats/xml/index.js';
import { cli, cliMock, cliRun, selecting } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';
import { clientFor } from '../support/harness.js';
import { callControl } from '../support/running-mock.js';

/** The entries of every feed. */
async function contents(target) {
  const client = clientFor(target);
  const feeds = await Promise.all(['pos', 'noa', 'ian', 'loa'].map((type) => client.get(`search/${type}`)));
  return feeds.flatMap((feed) => feed.xml().all('*:entry')).map(({ text }) => text);
}

test('is judged under a base path, by flags or by its own file, and keeps its data', async () => {
  const { targets, configFile, control } = await cliMock('mise', tempFolder(), '--base-path', '/services/v1');
  const target = targets['mise-search'];
  const before = await contents(target);
  expect(before.length).toBeGreaterThan(3);

  const header = `Authorization: ${target.headers.Authorization}`;
  const flags = ['--target', target.url, '--ca', target.tls.ca, '--header', header, '--entity-id', target.entityId];
  const { code, results } = await cliRun(['mise-publish', 'mise-search', ...flags]);

  const inProfile = results.checks.filter(({ message }) => message !== 'outside the profile header');
  expect(inProfile.filter(({ status }) => !['pass', 'untested'].includes(status))).toEqual([]);
  expect(results.counts.pass).toBeGreaterThan(inProfile.length / 2);
  expect({ code, ...results }).toMatchObject({ code: 0, format: 1, verdict: 'incomplete', leftovers: [] });
  for (const { status, message } of results.checks) if (status === 'untested') expect(message).toMatch(/: set /);
  expect(await contents(target)).toEqual(before);

  const alone = await cliRun(['mise-publish', '--config', configFile, ...selecting('records-expire-after-30-days')]);

  expect(alone.results.checks).toMatchObject([{ status: 'pass' }]);
  const { now } = await (await callControl(control, 'GET', 'state')).json();
  expect(Date.parse(now)).toBeLessThanOrEqual(Date.now());
  expect(await contents(target)).toEqual(before);
});

test('loses neither an acknowledged record nor its CA to kill -9, and shares its folder with no other', async () => {
  const data = tempFolder();
  const first = await cliMock('mise', data);
  const client = clientFor(first.targets['mise-publish']);
  const body = toXmlDocument(recordset([positionRecord({ id: 'kept', vessel: { VesselName: 'Survivor' } })]));
  const headers = { 'Content-Type': 'application/xml' };
  expect((await client.send({ method: 'PUT', url: 'publish/pos/', headers, body })).status).toBe(201);
  const before = await contents(first.targets['mise-search']);
  const rival = await cli(['mock', 's124', '--data', data]);
  expect(rival).toMatchObject({ code: 2, stderr: expect.stringContaining('another mock is using it') });

  first.child.kill('SIGKILL');
  await first.ended;
  const second = await cliMock('mise', data, '--port', client.resolve('').port);

  expect((await client.get('search/pos', { VesselName: 'Survivor' })).xml().textOf('*:entry/*:id')).toBe('kept');
  expect(await contents(second.targets['mise-search'])).toEqual(before);
  second.child.kill('SIGINT');
  expect((await second.ended).code).toBe(0);
});
