/** What the NENA suites write down, and that `clean` removes it from the mock. */
import { cpSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ADDRESSES } from '../../formats/nena/layers.js';
import { DAY } from '../../formats/time.js';
import { loadSuites } from '../../runner/catalogue.js';
import { readConfig } from '../../runner/config/file.js';
import { resolveTarget } from '../../runner/config/target.js';
import { clean } from '../../runner/index.js';
import { recordFolders, RunRecord } from '../../runner/safety/record.js';
import { Context } from '../../suites/harness/context.js';
import { Session } from '../../suites/harness/session.js';
import { SpatialInterface } from '../../suites/common/nena/si/client.js';
import { Subscribers } from '../../suites/nena-si/subscribers.js';
import { Planter } from '../../suites/common/nena/planter.js';
import { tempFolder } from '../support/folders.js';
import { intercept, runningMock } from '../support/running-mock.js';
import { scriptedServer } from '../support/servers.js';

const STORED = 'tests/stored/cleanup-1-nena';
const NGUID = 'urn:emergency:uid:gis:SSAP:plb-abc123-0123456789:plumbline.example';
const SUBSCRIBER = { subscriberName: 'plb-abc123-9876543210', expiry: 3600 };

/** A port of the test's own, in case the mock notifies it. */
const ownUrl = async () => `https://${new URL((await scriptedServer()).url).host}/plb`;

/** A run that does `work`, and is then killed before its clean-up. */
async function killedRun(mock, work, hook = undefined) {
  const out = tempFolder();
  const [suite] = await loadSuites(['nena-si']);
  const target = resolveTarget(suite, readConfig(mock.configFile).targets['nena-si']);
  const record = new RunRecord(out, 'abc123', [{ suite, target }]);
  const place = { folder: record.folder, suite: suite.id };
  const session = new Session({ runId: 'abc123', target, readOnly: false, record: place, hook });
  const context = new Context(session, 'nena-si/test');
  const si = new SpatialInterface(context, context.http, { profile: 'prose', prefix: '' });
  await work({ planter: new Planter(context, { layers: {}, note: '' }), subscribers: new Subscribers(context, si) });
  await session.close();
  record.close();
  return { out, folder: record.folder };
}

const address = (planter) =>
  planter.draft(ADDRESSES, { type: 'Point', coordinates: planter.anchor }, { NGUID, Add_Number: 1, St_Name: 'Plb' });

const createBoth =
  (notifyUrl) =>
  async ({ planter, subscribers }) => {
    await planter.publish(address(planter));
    await subscribers.send({ ...SUBSCRIBER, notifyUrl });
  };

const filesIn = (folder) => readdirSync(folder).map((file) => join(folder, file));

/** The mock's test features and test subscribers. */
function held({ instance }) {
  const count = (rows) => instance.context.store.all(`SELECT * FROM ${rows}`).length;
  return [count("versions WHERE died IS NULL AND nguid LIKE '%plb-%'"), count("subscribers WHERE name LIKE 'plb-%'")];
}

test('clean removes the features and subscribers of a killed run', async () => {
  const mock = await runningMock('nena');
  const { out } = await killedRun(mock, createBoth(await ownUrl()));
  expect(held(mock)).toEqual([1, 1]);

  expect(await clean(out, { config: mock.configFile })).toMatchObject({ exitCode: 0, leftovers: [] });
  expect(held(mock)).toEqual([0, 0]);
});

test('a stored record of format 1 is cleaned, whether or not its things exist', async () => {
  const mock = await runningMock('nena');
  const notifyUrl = await ownUrl();
  await killedRun(mock, createBoth(notifyUrl));
  const { url } = readConfig(mock.configFile).targets['nena-si'];

  for (const before of [1, 0]) {
    const out = tempFolder();
    cpSync(STORED, join(out, 'cleanup'), { recursive: true });
    const [folder] = recordFolders(out);
    for (const file of filesIn(folder))
      writeFileSync(file, readFileSync(file, 'utf8').replaceAll('https://subscriber.example/plb', notifyUrl));
    utimesSync(join(folder, 'run.json'), 0, 0);
    expect(held(mock)).toEqual([before, before]);

    const { exitCode, removed } = await clean(out, { config: mock.configFile, target: { url } });

    expect([exitCode, removed.length, held(mock)]).toEqual([0, 2, [0, 0]]);
  }
});

test('a feature is on the record before the hook is run, and expires by itself', async () => {
  const mock = await runningMock('nena');
  const work = async ({ planter }) => {
    const feature = address(planter);
    const days = (Date.parse(feature.fields.Expire) - Date.now()) / DAY;
    expect(days).toSatisfy((each) => each > 6.9 && each <= 8);
    await expect(planter.publish(feature)).rejects.toThrow('killed');
  };
  const { out } = await killedRun(mock, work, () => Promise.reject(new Error('killed')));

  expect(await clean(out, { config: mock.configFile })).toMatchObject({
    exitCode: 0,
    removed: [expect.stringContaining('test features')],
  });
});

test('the password in a listen URL stays off the record, and clean takes it from the settings', async () => {
  const mock = await runningMock('nena');
  const asked = [];
  intercept(mock, async (request) => {
    asked.push(new URL(request.url).searchParams.get('notifyUrl'));
    return Response.json({});
  });
  const notifyUrl = (await ownUrl()).replace('//', '//user:hunter2@');
  const { out, folder } = await killedRun(mock, ({ subscribers }) => subscribers.send({ ...SUBSCRIBER, notifyUrl }));
  for (const file of filesIn(folder)) expect(readFileSync(file, 'utf8')).not.toContain('hunter2');

  expect(await clean(out, { config: mock.configFile })).toMatchObject({ exitCode: 1 });
  const listen = { url: notifyUrl, port: Number(new URL(notifyUrl).port) };
  expect(await clean(out, { config: mock.configFile, target: { listen } })).toMatchObject({ exitCode: 0 });
  expect(asked).toEqual([notifyUrl, notifyUrl]);
});

test.each(['nena-si', 'nena-si1', 'nena-gcs'])('the probe of %s plants only for a check that needs it', async (id) => {
  const mock = await runningMock('nena');
  const [suite] = await loadSuites([id]);
  const target = resolveTarget(suite, readConfig(mock.configFile).targets[id]);
  const calls = async (announced) => {
    let count = 0;
    const hook = async () => (count++, { outcome: 'not-offered' });
    const session = new Session({ runId: 'abc123', target, readOnly: false, hook, announced });
    const context = new Context(session, 'probe');
    await suite.probe(context);
    await context.close();
    await session.close();
    return count;
  };

  expect([await calls([]), await calls(['stand-in-features']), await calls(['test-features'])]).toEqual([0, 0, 1]);
});
