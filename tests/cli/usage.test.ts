import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandWords, headersOf } from '../../cli/flags.js';
import { cli } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';
import { runningMock } from '../support/running-mock.js';

test.each([
  ['run mise-serch', 'Did you mean "mise-search"?'],
  ['run mise-search --timeout soon', 'Expected a number of seconds'],
  ['run mise-search --only nothing-at-all', 'selects no check'],
  ['mock mise --fault nothing-at-all', 'has no fault "nothing-at-all"'],
])('"%s" exits 2 and says why', async (line, message) => {
  const { code, stderr } = await cli(line.split(' '), { cwd: tempFolder() });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toContain('    at ');
});

test('refused credentials are named once, and no earlier report is left to mislead', async () => {
  const { configFile } = await runningMock('mise');
  const out = tempFolder();
  for (const name of ['results.json', 'mine.txt']) writeFileSync(join(out, name), '{}');
  const flags = ['--config', configFile, '--header', 'authorization: Basic d3Jvbmc6d3Jvbmc=', '--out', out];
  const ending = await cli(['run', 'mise-publish', 'mise-search', ...flags]);
  expect(ending).toEqual({
    code: 2,
    stdout: expect.stringMatching(/^Run \w+\n( {2}.*\n)+\n$/), // The notice, and nothing else.
    stderr: expect.stringMatching(/^.*credentials were refused.*\n$/),
  });
  expect(['results.json', 'mine.txt'].map((name) => existsSync(join(out, name)))).toEqual([false, true]);
});

test('list --json prints an array', async () => {
  const { stdout } = await cli(['list', 'requirements', 'mise-publish', '--json']);
  const requirement = JSON.parse(stdout).find(({ id }) => id === 'mise-publish:delete.204-when-absent');
  expect(requirement).toMatchObject({ level: 'MUST', actor: 'server', basis: 'stated' });
  expect(requirement.checks).toContain('mise-publish/delete-is-idempotent');
});

test('--hook is split by its quotes, and nothing in it is expanded', () => {
  expect(commandWords(`load "a b" 'c"d' $HOME *.xml`)).toEqual(['load', 'a b', 'c"d', '$HOME', '*.xml']);
  expect(() => commandWords('load | tee log')).toThrow('without a shell');
});

test('--header splits at the first colon, and a mistake does not show the value', () => {
  expect(headersOf(['X-Id:  urn:a:b '])).toEqual({ 'X-Id': 'urn:a:b' });
  expect(() => headersOf(['Bearer secret'])).toThrow(/^Each --header must have the form 'Name: value'\.$/);
});
