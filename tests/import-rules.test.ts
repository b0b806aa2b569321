import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { start } from './support/cli.js';
import { tempFolder } from './support/folders.js';

const using = (path: string) => `import { used } from '${path}.js'; used();`;

/** Each file, what it holds, and the complaint that it must get. */
const TREE = [
  ['suites/s124/a.ts', using('../../mocks/s124/leaf'), 'suites/ may import only'],
  ['suites/s124/b.ts', "await import('../../mocks/s124/leaf.js');", 'suites/ may import only'],
  ['mocks/s124/c.ts', "export * from '../../suites/s124/leaf.js';", 'mocks/ may import only'],
  ['cli/d.ts', using('../suites/s124/leaf'), 'cli/ may import only'],
  ['suites/s124-consumer/e.ts', using('../s124/leaf'), 'a suite imports no other suite'],
  ['suites/nena-si/f.ts', using('../common/s124/leaf'), 'no other family'],
  ['suites/common/s124/g.ts', using('../../s124/leaf'), 'imports no suite'],
  ['suites/harness/h.ts', using('../common/s124/leaf'), 'the harness imports no suite'],
  ['mocks/mise/i.ts', using('../s124/leaf'), 'imports no other mock'],
  ['mocks/nena/core/j.ts', using('../gcs/faults/leaf'), 'imports no other service'],
  ['mocks/nena/gcs/reference/k.ts', using('../faults/leaf'), 'knows nothing of faults'],
  ['formats/l.ts', "import type { M } from './m.js'; export type L = M[];", 'not even for types'],
  ['formats/m.ts', "import type { L } from './l.js'; export type M = L[];"],
  ['formats/answers.ts', '', 'suites and mocks both run it'],
  ['suites/s124/n.ts', using('../../formats/answers')],
  ['mocks/s124/o.ts', using('../../formats/answers')],
  ['suites/s124/p.ts', using('../common/s124/leaf')],
  ['runner/q.ts', using('../mocks/s124/leaf')],
];

test('the linter names each import that breaks a rule, and no other', async () => {
  const cwd = tempFolder();
  const leaves = ['mocks/s124', 'suites/s124', 'suites/common/s124', 'mocks/nena/gcs/faults'];
  for (const [path, content] of [...TREE, ...leaves.map((folder) => [`${folder}/leaf.ts`, ''])]) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), content || 'export function used() {}');
  }

  const { code, stderr } = await start(process.execPath, [resolve('tests/lint/imports.js')], { cwd }).ended;

  const about = (path) => stderr.split('\n').find((line) => line.startsWith(path));
  expect(code).toBe(1);
  for (const [path, , complaint] of TREE)
    expect(about(path), path).toEqual(complaint && expect.stringContaining(complaint));
});
