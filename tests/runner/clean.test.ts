/** The record and `clean`, with a toy remover. tests/cli/safety.test.ts kills real runs. */
import { appendFileSync, cpSync, existsSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EDITIONS } from '../../formats/s124/model.js';
import { loadSuites } from '../../runner/catalogue.js';
import { readConfig } from '../../runner/config/file.js';
import { resolveTarget } from '../../runner/config/target.js';
import { clean } from '../../runner/index.js';
import { recordFolders, RunRecord, unfinishedRuns } from '../../runner/safety/record.js';
import { Warnings } from '../../suites/common/s124/warnings.js';
import { Context } from '../../suites/harness/context.js';
import { advanceClock, defineRemover, expect as judge } from '../../suites/harness/index.js';
import { readEntries } from '../../suites/harness/record.js';
import { Session } from '../../suites/harness/session.js';
import { tempFolder } from '../support/folders.js';
import { runningMock } from '../support/running-mock.js';
import { scriptedServer } from '../support/servers.js';

const remover = defineRemover({
  kind: 'toy',
  remove: async ({ http }, path) => judge(await http.send({ method: 'DELETE', url: path })).toHaveStatus('2xx'),
});

/** A run that does `work`, and is then killed before its clean-up. */
async function killedRun(settings, work, hook = undefined) {
  const out = tempFolder();
  const [suite] = await loadSuites(['s124']);
  const target = resolveTarget(suite, settings);
  const record = new RunRecord(out, 'abc123', [{ suite, target }]);
  const place = { folder: record.folder, suite: suite.id };
  const session = new Session({ runId: 'abc123', target, readOnly: false, record: place, hook });
  await work(new Context(session, 'toy/test'), record);
  await session.close();
  record.close();
  return { out, folder: record.folder };
}

test('clean removes what is listed, newest first and once, with the credentials that it is given', async () => {
  const { url, seen } = await scriptedServer();
  const { out } = await killedRun({ url }, ({ cleanup }) => {
    cleanup.record('the first', remover, 'one');
    cleanup.record('one that is gone', remover, 'gone').forget();
    cleanup.record('the second', remover, 'old').update('two');
    cleanup.cannotRemove('a report', 'nothing withdraws it');
  });
  expect(unfinishedRuns(out)).toEqual([expect.stringContaining('lists 2 things')]);

  expect(await clean(out, { target: { headers: { 'X-Key': 'k' } } })).toEqual({
    removed: ['the first', 'the second'],
    leftovers: [{ what: 'a report', reason: 'nothing withdraws it', unavoidable: true }],
    exitCode: 0,
  });
  expect(await clean(out)).toEqual({ removed: [], leftovers: [], exitCode: 0 });
  expect(seen.map(({ url, headers }) => `${url} ${headers['x-key']}`)).toEqual(['/two k', '/one k']);
  expect(readdirSync(out)).toEqual([]);
});

test('what cannot be removed now stays on the record, and only that is tried again', async () => {
  let isDown = true;
  const { url, seen } = await scriptedServer((request, response) =>
    response.writeHead(isDown && request.url === '/two' ? 500 : 204).end(),
  );
  const { out } = await killedRun({ url }, ({ cleanup }) =>
    ['one', 'two'].map((id) => cleanup.record(id, remover, id)),
  );

  expect(await clean(out)).toMatchObject({ exitCode: 1, removed: ['one'], leftovers: [{ what: 'two' }] });
  isDown = false;
  expect(await clean(out)).toMatchObject({ exitCode: 0, removed: ['two'] });
  expect(seen.map((each) => each.url)).toEqual(['/two', '/one', '/two']);
});

test('of two cleans at once, only one removes anything', async () => {
  const { url, seen } = await scriptedServer();
  const { out } = await killedRun({ url }, ({ cleanup }) => cleanup.record('one', remover, 'one'));

  const endings = await Promise.allSettled([clean(out), clean(out)]);

  expect(endings.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  expect(seen).toHaveLength(1);
});

test('a line that a kill cut off is passed over, and a damaged one keeps the record', async () => {
  const { url } = await scriptedServer();
  for (const [text, exitCode] of [
    ['{"id":"cut', 0],
    ['{"id":"damaged\n', 1],
  ]) {
    const { out, folder } = await killedRun({ url }, ({ cleanup }) => cleanup.record('one', remover, 'one'));
    appendFileSync(join(folder, 'other.jsonl'), text);

    expect(await clean(out)).toMatchObject({ exitCode, removed: ['one'] });
    expect(existsSync(folder)).toBe(exitCode === 1);
  }
});

test('clean refuses a configuration for another target, a run that is still going, and a missing folder', async () => {
  const [own, other] = [await scriptedServer(), await scriptedServer()];
  const { out } = await killedRun({ url: own.url }, async ({ cleanup }, { folder }) => {
    cleanup.record('one', remover, 'one');
    await expect(clean(join(folder, '../..'))).rejects.toThrow('still going');
  });

  await expect(clean(out, { config: { targets: { s124: { url: other.url } } } })).rejects.toThrow('wrote to');
  await expect(clean(join(out, 'missing'))).rejects.toThrow('is not a folder');
  expect([...own.seen, ...other.seen]).toEqual([]);
});

test.each([
  ['before it moved the clock', false],
  ['after it moved the clock', true],
])('a hook that is cut off %s leaves the clock right after clean', async (_, moves) => {
  const mock = await runningMock('s124');
  const { clock } = mock.instance.context;
  const { targets } = readConfig(mock.configFile);
  const cutOff = async (_action, seconds) => {
    if (moves) clock.move(seconds * 1000);
    throw new Error('killed');
  };
  const { out } = await killedRun(
    targets.s124,
    (context) => expect(advanceClock(context, 86_400_000)).rejects.toThrow('killed'),
    cutOff,
  );

  expect(await clean(out, { config: mock.configFile })).toMatchObject({ exitCode: 0 });
  expect(clock.offsetMs).toBe(0);
});

test('a clean without the hook leaves the move of the clock certain, for the next clean to undo', async () => {
  const { url } = await scriptedServer(); // Its Date header never moves, like that of a proxy.
  const { out, folder } = await killedRun(
    { url, hookRewindsClock: true },
    (context) => advanceClock(context, 86_400_000),
    async () => ({ outcome: 'done' }),
  );

  expect(await clean(out)).toMatchObject({ exitCode: 1, removed: [] });
  expect(await clean(out)).toMatchObject({ exitCode: 1, removed: [] });
  expect(readEntries(folder).entries).toMatchObject([{ data: { isCertain: true } }]);
});

test('a hook that declines one warning leaves the others on the record', async () => {
  const outcomes = ['not-offered', 'done', 'not-offered'];
  const { folder } = await killedRun(
    { url: (await scriptedServer()).url },
    async (context) => {
      const warnings = new Warnings(context, Object.keys(EDITIONS)[0]);
      await expect(warnings.issue(warnings.make())).rejects.toThrow('does not offer');
      await expect(warnings.issue(warnings.make(), warnings.make())).rejects.toThrow('does not offer');
      rmSync(context.scratchFile(''), { recursive: true });
    },
    async () => ({ outcome: outcomes.shift() }),
  );

  expect(readEntries(folder).entries).toMatchObject([{ data: { ids: [{ number: 2 }] } }]);
});

test('a stored record of format 1 opens whole, and is cleaned', async () => {
  const out = tempFolder();
  cpSync('tests/stored/cleanup-1', join(out, 'cleanup'), { recursive: true });
  const folders = recordFolders(out);
  const entries = folders.flatMap((folder) => readEntries(folder).entries).filter(({ lasting }) => !lasting);
  for (const folder of folders) utimesSync(join(folder, 'run.json'), 0, 0);
  const mock = await runningMock('s124');

  const cleaning = await clean(out, { config: mock.configFile, target: { url: mock.url } });

  expect(entries.length).toBeGreaterThan(1);
  expect(cleaning).toMatchObject({ exitCode: 0, removed: entries.map(({ what }) => what) });
});
