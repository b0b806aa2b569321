/** The handlers under the user's own msw, across the range that package.json declares. */
import { once } from 'node:events';
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { packageRoot } from '../../schemas/index.js';
import { start } from '../support/cli.js';
import { readJson, tempFolder } from '../support/folders.js';

const NODE = `node-${process.platform}-${process.arch}`;
const NOT_INTERCEPTED = 418;

/** Lays Plumbline out as an install would, with the checkout's copies of its dependencies. A peer is not among them. */
function addPlumbline(project: string) {
  const home = join(project, 'node_modules/plumbline');
  for (const name of ['dist', 'schemas', 'package.json'])
    cpSync(join(packageRoot, name), join(home, name), { recursive: true });
  for (const name of Object.keys(readJson(packageRoot, 'package.json').dependencies)) {
    const link = join(home, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(packageRoot, 'node_modules', name), link);
  }
}

test.each(['2.0.0', '2.3.5', '2.12.7', '2.15.0', '3.0.0', '3.0.11'])(
  'the handlers work with msw %s',
  async (version) => {
    const cwd = tempFolder();
    writeFileSync(join(cwd, 'package.json'), '{ "private": true, "type": "module" }');
    const needsNode22 = version.startsWith('3.');
    const packages = [`msw@${version}`, ...(needsNode22 ? [`${NODE}@22.12.0`] : [])];
    const flags = ['--prefer-offline', '--no-audit', '--no-fund', '--ignore-scripts'];
    expect(await start('npm', ['install', ...flags, ...packages], { cwd }).ended).toMatchObject({ code: 0 });
    addPlumbline(cwd);
    cpSync(join(packageRoot, 'tests/interop/msw-user.js'), join(cwd, 'user.js'));
    const real = createServer((_, response) => response.writeHead(NOT_INTERCEPTED).end()).listen(0, '127.0.0.1');
    onTestFinished(() => void real.close());
    await once(real, 'listening');

    const node = needsNode22 ? join(cwd, 'node_modules', NODE, 'bin/node') : process.execPath;
    const origin = `http://127.0.0.1:${(real.address() as AddressInfo).port}`;
    const { code, stdout, stderr } = await start(node, ['user.js', origin], { cwd }).ended;

    expect(code, stderr).toBe(0);
    expect(JSON.parse(stdout.trim().split('\n').at(-1))).toEqual({
      anonymous: 401,
      root: 200,
      oddPath: 401,
      beside: [NOT_INTERCEPTED, NOT_INTERCEPTED],
      twoSessions: true,
      withNoCookie: 403,
      withOwnCookie: 200,
      body: 'a body',
      reset: 'network error',
    });
  },
);
