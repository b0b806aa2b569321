/** What Playwright's own reports say of a check: where it is, and which requests it sent. */
import { readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { start } from '../support/cli.js';
import { readJson, readText, tempFile, tempFolder } from '../support/folders.js';
import { runningMock } from '../support/running-mock.js';

const PLAYWRIGHT = createRequire(import.meta.url).resolve('@playwright/test/cli');

const specsIn = ({ specs = [], suites = [] }) => [...specs, ...suites.flatMap(specsIn)];

async function reported(args: string[], env = {}) {
  const file = tempFile('report.json', '');
  const command = [PLAYWRIGHT, 'test', '--output', tempFolder(), '--reporter=json', ...args];
  const { code, stderr } = await start(process.execPath, command, {
    env: { PLAYWRIGHT_JSON_OUTPUT_FILE: file, ...env },
  }).ended;
  const report = readJson(file);
  expect([code, report.errors], stderr).toEqual([0, []]);
  return specsIn(report).map((spec) => ({ ...spec, path: join(report.config.rootDir, spec.file) }));
}

/** A configuration with one target, so that only one probe runs. It lies beside the first, for its relative paths. */
function onlyFor(configFile: string, suite: string, headers = {}) {
  const target = readJson(configFile).targets[suite];
  const file = join(configFile, '..', `${suite}.json`);
  writeFileSync(
    file,
    JSON.stringify({ targets: { [suite]: { ...target, headers: { ...target.headers, ...headers } } } }),
  );
  return file;
}

const lineOf = (file: string, text: string) =>
  readText(file)
    .split('\n')
    .findIndex((line) => line.includes(text)) + 1;

test.each([
  ['the sources', [], {}],
  [
    'plumbline run',
    ['--config', 'dist/runner/playwright/run-config.js'],
    {
      PW_DISABLE_TS_ESM: '1',
      PLUMBLINE_LAUNCH: JSON.stringify({ suites: ['s124', 'nena-gcs', 'mise-consumer'], workers: 1 }),
    },
  ],
])(
  'in %s, each test is at the call that declares its check',
  async (_, args, env) => {
    const specs = await reported(['--list', ...args], env);

    const misplaced = specs.filter(({ title, path, line }) => {
      const call = readText(path)
        .split('\n')
        .slice(line - 1, line + 1)
        .join('\n');
      // A name that is written out must be this check's. Loops and shared functions build theirs.
      const [, name] = /^[^\n]*?check(?:\.with\(.*?\))?\(\s*'([\w.-]+)',/i.exec(call) ?? [];
      return path.includes('harness') || !/^[^\n]*check\b/i.test(call) || (name && !title.endsWith(`/${name}`));
    });
    expect(misplaced.map(({ title, file, line }) => `${title} at ${file}:${line}`)).toEqual([]);
    expect(specs.find(({ title }) => title.endsWith('-takes-a-json-string')).file).toMatch(/conversion-checks\.[jt]s$/);
    expect(specs.some(({ title }) => title.startsWith('mise-consumer/'))).toBe(true);
  },
  120_000,
);

test("a spec file's call of a shared function selects the checks that it declares", async () => {
  const file = readdirSync('suites/nena-gcs')
    .map((name) => `suites/nena-gcs/${name}`)
    .find((each) => each.endsWith('.spec.ts') && lineOf(each, 'checkOperation(') + lineOf(each, 'checkOperation<') > 0);
  const line = lineOf(file, 'checkOperation(') || lineOf(file, 'checkOperation<');

  const specs = await reported(['--list', `${file}:${line}`]);

  expect(specs.filter(({ title }) => title.endsWith('-takes-a-json-string'))).toHaveLength(1);
}, 120_000);

test('a line selects its check, and each request is a step with redacted evidence', async () => {
  const { configFile } = await runningMock('mise');
  const secret = 'a-secret-of-the-user';
  const config = onlyFor(configFile, 'mise-publish', { 'X-Api-Key': secret });
  const file = 'suites/mise-publish/delete.spec.ts';

  const specs = await reported([`${file}:${lineOf(file, "'delete-is-idempotent'")}`], { PLUMBLINE_CONFIG: config });

  expect(specs.map(({ title }) => title)).toEqual(['mise-publish/delete-is-idempotent']);
  const [{ steps, attachments }] = specs[0].tests[0].results;
  const titles = steps.map(({ title }) => title);
  expect(titles).toContainEqual(expect.stringMatching(/^PUT \//));
  expect(titles.filter((title) => title.startsWith('DELETE /'))).toHaveLength(2);
  const evidence = attachments.map(({ body }) => Buffer.from(body, 'base64').toString());
  expect(evidence).toHaveLength(steps.length);
  expect(evidence).toContainEqual(expect.stringMatching(/^DELETE [^]*X-Api-Key[^]*HTTP 204/));
  expect(evidence.join()).not.toContain(secret);
}, 120_000);

test('SIP requests are steps, in both directions', async () => {
  const { configFile } = await runningMock('nena');
  const [{ title, file, line }] = await reported(['--list', 'nena-events/', '--grep', 'notif']);

  const [spec] = await reported([`${file}:${line}`, '--grep', title], {
    PLUMBLINE_CONFIG: onlyFor(configFile, 'nena-events'),
  });

  const titles = spec.tests[0].results[0].steps.map((step) => step.title);
  expect(titles).toContainEqual(expect.stringMatching(/^SUBSCRIBE sips?:/));
  expect(titles).toContainEqual(expect.stringMatching(/^From the target: NOTIFY /));
}, 120_000);
