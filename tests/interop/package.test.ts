/** The package as a user gets it. It is built from a copy, so the checkout's dist/ is left alone. */
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packageRoot } from '../../schemas/index.js';
import { selecting, start } from '../support/cli.js';
import { docExamples } from '../support/doc-examples.js';
import { readJson, readText } from '../support/folders.js';

const CHECKS = [
  'mise-publish/delete-is-idempotent',
  'mise-search/atom-for-any-accept',
  'nena-si/geopackage-is-a-supported-format',
  's124/capabilities-are-properties',
];
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];

const scratch = mkdtempSync(join(tmpdir(), 'plumbline package-'));
const source = join(scratch, 'source');
let packed: { filename: string; files: { path: string }[] };
let fromTarball: string;

async function exec(cwd: string, command: string, args: string[], env = {}) {
  const running = promisify(execFile)(command, args, { cwd, env: { ...process.env, ...env } });
  return (await running.catch((error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`)))).stdout;
}

/** A project whose own Playwright and TypeScript settings would break any run that read them. */
function project(name: string) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  writeFileSync(join(folder, 'playwright.config.ts'), 'throw new Error("The user\'s configuration was read.");');
  writeFileSync(join(folder, 'tsconfig.json'), '{ "extends": "./absent.json" }');
  return folder;
}

async function expectDemo(cwd: string, out: string, node = process.execPath) {
  const env = { PATH: `${dirname(node)}${delimiter}${process.env.PATH}` };
  const args = ['demo', '--out', out, ...selecting(...CHECKS)];
  const { code, stdout, stderr } = await start(join(cwd, 'node_modules/.bin/plumbline'), args, { cwd, env }).ended;

  expect({ code, stderr }, stdout).toEqual({ code: 0, stderr: '' });
  const { checks } = readJson(cwd, out, 'results.json');
  expect(checks.map(({ id, status }) => `${id} ${status}`).sort()).toEqual(CHECKS.map((id) => `${id} pass`));
  expect(readText(cwd, out, 'allure/index.html')).toContain('Plumbline');
}

beforeAll(async () => {
  const listed = await exec(packageRoot, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const path of listed.split('\0').filter((each) => each && existsSync(join(packageRoot, each)))) {
    cpSync(join(packageRoot, path), join(source, path));
  }
  const git = (...args: string[]) =>
    exec(source, 'git', ['-c', 'user.name=test', '-c', 'user.email=test@host.example', ...args]);
  await git('init');
  await git('add', '.');
  await git('commit', '--quiet', '--no-gpg-sign', '--message', 'Snapshot');

  symlinkSync(join(packageRoot, 'node_modules'), join(source, 'node_modules'));
  [packed] = JSON.parse(await exec(source, 'npm', ['pack', '--json', '--silent']));
  fromTarball = project('tarball');
  await exec(fromTarball, 'npm', [...INSTALL, '--ignore-scripts', join(source, packed.filename), '@types/node@20']);
});

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test('the tarball has the product, and no tests or benchmarks', () => {
  const paths = packed.files.map(({ path }) => path);

  expect(paths).toEqual(expect.arrayContaining(['dist/runner/index.d.ts', 'ci/conformance.sh', 'LICENSE']));
  const product = paths.filter((path) => !path.startsWith('examples/')); // What "new" copies is TypeScript.
  expect(product.filter((path) => /(^|\/)(bench|tests)\/|tsbuildinfo|(?<!\.d)\.ts$/.test(path))).toEqual([]);
});

test('from the tarball, with install scripts off, the demo passes', () => expectDemo(fromTarball, 'report'));

test("from the tarball, a user's own suite type-checks, and runs with no build step", async () => {
  const plumbline = (...args) => exec(fromTarball, join(fromTarball, 'node_modules/.bin/plumbline'), args);
  const tsc = join(packageRoot, 'node_modules/typescript/bin/tsc');
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2023'];

  await plumbline('new', 'addenda');

  expect(await exec(fromTarball, process.execPath, [tsc, ...flags, 'addenda/notes.spec.ts', 'addenda/mock.ts'])).toBe(
    '',
  );
  expect(await plumbline('demo', './addenda', '--out', 'own', '--no-allure')).toContain('3 pass');
});

test('the same install passes on Node 24', async () => {
  const folder = project('node-24');
  const name = `node-${process.platform}-${process.arch}`;
  await exec(folder, 'npm', [...INSTALL, '--ignore-scripts', `${name}@24`]);
  const node = join(folder, 'node_modules', name, 'bin/node');

  expect(await exec(folder, node, ['--version'])).toMatch(/^v24\./);
  await expectDemo(fromTarball, 'report-24', node);
});

test("the docs' examples type-check against the installed declarations, and a misuse does not", async () => {
  const misuse = "import { run } from 'plumbline';\n// @ts-expect-error\nawait run({ suites: 1 });";
  const files = [...docExamples.map(({ code }) => code), misuse].map((code, index) => {
    writeFileSync(join(fromTarball, `example-${index}.mts`), code);
    return `example-${index}.mts`;
  });
  const tsc = join(packageRoot, 'node_modules/typescript/bin/tsc');
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2023'];

  expect(await exec(fromTarball, process.execPath, [tsc, ...flags, ...files])).toBe('');
});

test('from a git URL, the demo passes even when the optional addon cannot be built', async () => {
  const folder = project('git');
  // With no prebuilt binary to fetch and no Node.js headers, the addon fails at once.
  const noAddon = { npm_config_build_from_source: 'true', npm_config_nodedir: join(scratch, 'absent') };
  await exec(folder, 'npm', [...INSTALL, `git+${pathToFileURL(source)}`], noAddon);

  expect(existsSync(join(folder, 'node_modules/libxmljs2/build/Release/xmljs.node'))).toBe(false);
  await expectDemo(folder, 'report');
}, 900_000);
