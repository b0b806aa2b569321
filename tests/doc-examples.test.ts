import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { packageRoot } from '../schemas/index.js';
import { start } from './support/cli.js';
import { docExamples } from './support/doc-examples.js';
import { tempFolder } from './support/folders.js';

test('the examples are found', () => expect(docExamples.length).toBeGreaterThanOrEqual(4));

test.each(docExamples)('$name prints what it says', async ({ code, prints }) => {
  const cwd = tempFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packageRoot, join(cwd, 'node_modules/plumbline'));
  symlinkSync(join(packageRoot, 'node_modules/msw'), join(cwd, 'node_modules/msw'));
  writeFileSync(join(cwd, 'example.mjs'), ts.transpile(code, { target: ts.ScriptTarget.ESNext }));

  const ending = await start(process.execPath, ['example.mjs'], { cwd }).ended;

  expect(ending.code, ending.stderr).toBe(0);
  expect(ending.stdout).toBe(prints);
});
