import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, cliMock, cliRun } from '../support/cli.js';
import { readJson, readText, tempFolder } from '../support/folders.js';

/** A new suite in a folder that has no node_modules above it. */
async function scaffolded() {
  const cwd = tempFolder();
  expect(await cli(['new', 'My Addenda'], { cwd })).toMatchObject({ code: 0, stderr: '' });
  return { cwd, folder: join(cwd, 'My Addenda') };
}

test('a new suite is listed and proved as it stands', async () => {
  const { cwd } = await scaffolded();

  const listing = await cli(['list', 'checks', './My Addenda', '--json'], { cwd });
  const proof = await cli(['prove', './My Addenda', '--json'], { cwd });

  expect(JSON.parse(listing.stdout).map(({ suite }) => suite)).toEqual(Array(3).fill('my-addenda'));
  expect(JSON.parse(proof.stdout).suites).toMatchObject([{ checks: 3, problems: [], faults: { length: 3 } }]);
});

test("it runs beside a bundled suite, and each report marks it as the user's own", async () => {
  const { cwd } = await scaffolded();
  const only = ['--only', 'my-addenda/', '--only', 'root-answers-200'];

  const { code, stdout } = await cli(['demo', './My Addenda', 's124', ...only], { cwd });

  const out = join(cwd, 'plumbline-report');
  expect([code, readJson(out, 'results.json').counts.pass]).toEqual([0, 4]);
  expect(readJson(out, 'statement.json').specifications.map(({ own }) => own)).toEqual([true, undefined]);
  expect(readJson(out, 'results.json').suites.map(({ own }) => own)).toEqual([true, undefined]);
  for (const text of [stdout, ...['report.html', 'summary.md', 'junit.xml'].map((name) => readText(out, name))])
    expect(text).toContain('own suite, and not part of Plumbline');
});

test('it fails a faulty server that it reaches through a configuration', async () => {
  const { folder } = await scaffolded();
  const mock = await cliMock(folder, tempFolder(), '--fault', 'takes-empty-notes');

  const { code, results } = await cliRun([folder, '--config', mock.configFile]);

  expect(code).toBe(1);
  expect(results.checks.filter(({ status }) => status !== 'pass')).toMatchObject([
    { id: 'my-addenda/empty-note-is-refused', status: 'fail' },
  ]);
});

test('a mistake in the folder is named, and nothing in it is overwritten', async () => {
  const { cwd, folder } = await scaffolded();
  const complaint = async (...args) => {
    const { code, stderr } = await cli(args, { cwd });
    expect(code).toBe(2);
    return stderr;
  };

  expect(await complaint('new', folder)).toContain('is not empty');
  expect(await complaint('new', 's124')).toContain('a bundled suite');
  expect(await complaint('list', 'checks', './nowhere')).toContain('is not a folder with a suite.ts');
  rmSync(join(folder, 'mock.ts'));
  expect(await complaint('demo', folder)).toContain('has no mock.ts');
  appendFileSync(join(folder, 'notes.spec.ts'), 'const = 1;\n');
  expect(await complaint('list', 'checks', folder)).toMatch(/^Cannot load the checks.*notes\.spec\.ts/);
  const suite = join(folder, 'suite.ts');
  writeFileSync(suite, readFileSync(suite, 'utf8').replace("id: 'my-addenda'", "id: 's124'"));
  expect(await complaint('list', 'checks', folder)).toContain('has the name of another');
});
