import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { plan } from '../../runner/index.js';
import { callsForPause } from '../../runner/safety/notice.js';
import { cli } from '../support/cli.js';
import { readJson, tempFolder } from '../support/folders.js';
import { runningMock } from '../support/running-mock.js';
import { scriptedServer } from '../support/servers.js';

const warningsIn = async ({ instance }) => (await instance.overview(0)).total;

test('--plan says what a run would do, and sends and writes nothing', async () => {
  const { url, seen } = await scriptedServer();
  const out = join(tempFolder(), 'out');

  const { code, stdout } = await cli(['run', 's124', '--target', url, '--hook', 'false', '--plan', '--out', out]);

  expect(code).toBe(0);
  expect(stdout).toMatch(/will issue warnings marked TEST ONLY.*\n +Cannot be undone/);
  expect(stdout).toMatch(/will move the target's clock.*\n +Cannot be undone: the clock stays ahead/);
  expect([seen, existsSync(out)]).toEqual([[], false]);
});

test('the notice has only what the selected checks can do, and a pause is only for a real target', async () => {
  const mock = await runningMock('s124');
  const target = { url: 'http://127.0.0.1:1', hook: ['false'] };
  const summary = async (options) => {
    const notice = await plan({ suites: ['s124'], ...options });
    const effects = notice.suites[0]!.effects.filter(({ leftOut }) => !leftOut).map(({ id }) => id);
    return [effects.sort().join(' '), callsForPause(notice)];
  };

  expect(await summary({ target })).toEqual(['clock sessions test-warnings', true]);
  expect(await summary({ config: mock.configFile })).toEqual(['clock sessions test-warnings', false]);
  expect(await summary({ target: { url: target.url } })).toEqual(['sessions', true]);
  expect(await summary({ target: { ...target, reversibleOnly: true } })).toEqual(['sessions', true]);
  expect(await summary({ target, only: ['root-answers-200'] })).toEqual(['', false]);
  expect(await summary({ target, readOnly: true })).toEqual(['', false]);
});

test('--reversible-only leaves out what lasts, and a run prints its id first and leaves no record', async () => {
  const mock = await runningMock('s124');
  const [out, before] = [tempFolder(), await warningsIn(mock)];
  const only = ['warning-is-delivered-once', 'idle-session-times-out', 'get-by-identifier'];

  const { stdout } = await cli([
    ...['run', 's124', '--config', mock.configFile, '--out', out, '--no-allure', '--reversible-only'],
    ...only.flatMap((id) => ['--only', `s124/${id}`]),
  ]);

  const { runId, checks } = readJson(join(out, 'results.json'));
  const untested = checks.filter(({ status }) => status === 'untested');
  expect(stdout).toMatch(new RegExp(`^Run ${runId}\n`));
  expect(untested.map(({ message }) => message.includes('--reversible-only'))).toEqual([true, true]);
  expect(await warningsIn(mock)).toBe(before);
  expect(existsSync(join(out, 'cleanup'))).toBe(false);
});

test('init switches reversibleOnly on, with a comment', async () => {
  const file = join(tempFolder(), 'plumbline.json');

  await cli(['init', 's124', '--out', file]);

  expect(readFileSync(file, 'utf8')).toMatch(/\/\/ Leave out .*\n +"reversibleOnly": true,/);
});
