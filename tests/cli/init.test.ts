import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSuites, serverSuiteIds } from '../../runner/catalogue.js';
import { readConfig } from '../../runner/config/file.js';
import { resolveTarget } from '../../runner/config/target.js';
import { configTemplate } from '../../runner/init.js';
import { cli } from '../support/cli.js';
import { readJson, readText, tempFile, tempFolder } from '../support/folders.js';

const SETTING = /\/\/ ("\w+": .*,)$/gm;
const load = (text: string) => readConfig(tempFile('plumbline.json', text)).targets;

test.each(serverSuiteIds)('%s: the file loads as written, and sets only the URL and reversibleOnly', async (id) => {
  const [suite] = await loadSuites([id]);
  const entry = load(await configTemplate([id]))[id]!;

  expect(resolveTarget(suite!, entry)).toEqual(resolveTarget(suite!, { url: entry.url, reversibleOnly: true }));
});

test.each(serverSuiteIds)('%s: it loads with any one setting switched on, and with all', async (id) => {
  const text = await configTemplate([id]);
  const settings = [...text.matchAll(SETTING)];
  const file = tempFile('plumbline.json', text);
  const asWritten = readConfig(file);

  expect(settings.length).toBeGreaterThan(25);
  for (const { index, 1: setting } of settings) {
    writeFileSync(file, text.slice(0, index) + text.slice(index + '// '.length));
    expect(readConfig(file), setting).not.toEqual(asWritten);
  }
  const entry = load(text.replace(SETTING, '$1'))[id]!;
  const common = readJson('schemas/config/target.schema.json').properties;
  const own = readJson('schemas', readJson('schemas/config.schema.json').properties.targets.properties[id].$ref);
  expect(Object.keys(entry)).toEqual(Object.keys(common));
  expect(Object.keys(entry.options!)).toEqual(Object.keys(own.properties.options.properties));
  expect(Object.keys(entry.accounts!)).toEqual(Object.keys(own.properties.accounts.properties));
  expect(text).toContain(common.hook.description);
});

test('init writes plumbline.json, and replaces it only when forced', async () => {
  const cwd = tempFolder();
  const suitesInFile = () => Object.keys(readConfig(join(cwd, 'plumbline.json')).targets);

  expect((await cli(['init', 's124', 'nena-si'], { cwd })).stdout).toContain('run s124 nena-si --config');
  expect(await cli(['init', 's124'], { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining('--force') });
  expect(suitesInFile()).toEqual(['s124', 'nena-si']);
  expect((await cli(['init', 's124', '--force'], { cwd })).code).toBe(0);
  expect(suitesInFile()).toEqual(['s124']);
  expect((await cli(['init', 's124', '--out', '-'], { cwd })).stdout).toBe(readText(cwd, 'plumbline.json'));
});

test.each([
  [['s125'], 'Did you mean'],
  [['s124', '--out', 'absent/plumbline.json'], 'absent/plumbline.json'],
])('init %j is refused', async (args, cause) => {
  const { code, stderr } = await cli(['init', ...args], { cwd: tempFolder() });

  expect(code).toBe(2);
  expect(stderr).toContain(cause);
  expect(stderr).not.toContain('bug in Plumbline');
});

test("every command's help has examples", async () => {
  const listing = (await cli(['--help'])).stdout.split('Commands:')[1]!.split('\n\n')[0]!;
  const commands = [...listing.matchAll(/^ {2}(?!help)([a-z-]+)/gm)].map(([, name]) => name!);

  expect(commands).toEqual(expect.arrayContaining(['init', 'run', 'prove']));
  for (const command of commands) {
    expect((await cli([command, '--help'])).stdout).toMatch(new RegExp(`Examples:\n[^]*plumbline ${command}\\b`));
  }
});
