/** What the MISE suites write down before they publish, and what their probes plant. */
import { cpSync, readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MISE_PROFILES } from '../../formats/mise/profiles.js';
import type { RunningMock } from '../../mocks/host/server.js';
import { readConfig } from '../../runner/config/file.js';
import { resolveTarget } from '../../runner/config/target.js';
import { clean } from '../../runner/index.js';
import { recordFolders, RunRecord } from '../../runner/safety/record.js';
import { Context } from '../../suites/harness/context.js';
import { probe } from '../../suites/harness/probe.js';
import { readEntries } from '../../suites/harness/record.js';
import { Session } from '../../suites/harness/session.js';
import { suite as publish } from '../../suites/mise-publish/suite.js';
import { suite as search } from '../../suites/mise-search/suite.js';
import { suite as security } from '../../suites/mise-security/suite.js';
import { Mise } from '../../suites/common/mise/client.js';
import { Drafts } from '../../suites/common/mise/drafts.js';
import { tempFolder } from '../support/folders.js';
import { intercept, runningMock } from '../support/running-mock.js';

const targetOf = (mock: RunningMock, suite = publish) =>
  resolveTarget(suite, readConfig(mock.configFile).targets[suite.id]);
const planted = ({ instance }: RunningMock) =>
  instance.context.store.all("SELECT recordId FROM records WHERE recordId LIKE '%plb-%'");

/** A run that does `work`, and never gets to its clean-up. */
async function abandonedRun(mock: RunningMock, work) {
  const [out, target] = [tempFolder(), targetOf(mock)];
  const record = new RunRecord(out, 'abc123', [{ suite: publish, target }]);
  const place = { folder: record.folder, suite: publish.id };
  const session = new Session({ runId: 'abc123', target, readOnly: false, record: place });
  const context = new Context(session, 'mise-publish/test');
  const mise = new Mise(context, context.http, { posName: 'pos', entityId: target.entityId });
  const as = (name?: string) => (name ? context.account(name, name) : context.http);
  await work({ mise, as, draft: new Drafts(context), folder: record.folder });
  await session.close();
  record.close();
  return { out, folder: record.folder };
}

test.each(MISE_PROFILES)("clean removes each provider's records in the profile %s", async (profile) => {
  const mock = await runningMock('mise', { profile });
  const { out, folder } = await abandonedRun(mock, async ({ mise, as, draft }) => {
    const shared = draft.position();
    await mise.publish([shared, draft.position()]);
    await mise.publish([draft.ofType('noa')]);
    await mise.provider(as('second')).publish([shared]);
    await mise.provider(as('restricted')).publish([draft.position()]);
    await mise.publish([draft.position()], { type: 'nosuchtype' });
  });
  expect(planted(mock)).toHaveLength(4);
  const written = readdirSync(folder).map((file) => readFileSync(join(folder, file), 'utf8'));
  expect(written.join()).not.toMatch(/Basic |PRIVATE KEY/);

  expect(await clean(out, { config: mock.configFile })).toMatchObject({ exitCode: 0, leftovers: [] });
  expect(planted(mock)).toEqual([]);
});

test('a record is on the disk before it is sent, and is removed from an account that should have been refused', async () => {
  const mock = await runningMock('mise');
  const listed: string[] = [];
  const { out } = await abandonedRun(mock, async ({ mise, as, draft, folder }) => {
    intercept(mock, (request, forward) => {
      if (request.method === 'PUT') listed.push(...readEntries(folder).entries.map(({ what }) => what));
      return forward(request);
    });
    await mise.via(as('second')).publish([draft.position({ id: 'plb-a' })]);
  });
  expect(listed).toEqual(['the pos record plb-a', 'the pos record plb-a of accounts.second']);
  expect(planted(mock)).toHaveLength(1);

  await clean(out, { config: mock.configFile });

  expect(planted(mock)).toEqual([]);
});

test('a record stays listed when clean has no credentials', async () => {
  const mock = await runningMock('mise');
  const { out } = await abandonedRun(mock, ({ mise, draft }) => mise.publish([draft.position()]));

  expect(await clean(out)).toMatchObject({ exitCode: 1, removed: [] });
  expect(await clean(out, { config: mock.configFile })).toMatchObject({ exitCode: 0 });
  expect(planted(mock)).toEqual([]);
});

test('a stored record of format 1 is cleaned', async () => {
  const [out, mock] = [tempFolder(), await runningMock('mise')];
  cpSync('tests/stored/cleanup-1-mise', join(out, 'cleanup'), { recursive: true });
  const [folder] = recordFolders(out);
  utimesSync(join(folder!, 'run.json'), 0, 0);
  const { entries } = readEntries(folder!);
  const records = entries.map(({ data }) => data as { id: string; account?: string });
  await abandonedRun(mock, async ({ mise, as, draft }) => {
    for (const { id, account } of records) await mise.provider(as(account)).publish([draft.position({ id })]);
  });
  expect(records.map(({ account }) => account)).toEqual(expect.arrayContaining([undefined, 'second']));
  expect(planted(mock)).toHaveLength(records.length);

  const cleaning = await clean(out, { config: mock.configFile, target: { url: mock.url } });

  expect(cleaning).toMatchObject({ exitCode: 0, removed: entries.map(({ what }) => what) });
  expect(planted(mock)).toEqual([]);
});

test.each([publish, search, security])('the probe of $id writes nothing that no check needs', async (suite) => {
  const mock = await runningMock('mise', { profile: 'trust-fabric' });
  const methods = new Set<string>();
  intercept(mock, (request, forward) => (methods.add(request.method), forward(request)));
  const target = targetOf(mock, suite);
  const session = new Session({ runId: 'abc123', target, readOnly: false, announced: ['sessions'] });
  onTestFinished(() => session.close());

  await probe(suite, session);

  expect([...methods].sort()).toEqual(['GET', 'POST']);
  expect(session.findings?.profile).toBe('trust-fabric');
});
