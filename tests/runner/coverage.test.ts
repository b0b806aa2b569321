/** Which files a statement covers. */
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { coverageOf } from '../../runner/certification/coverage.js';
import { verify } from '../../runner/certification/verify.js';
import { packageRoot } from '../../schemas/index.js';
import { cli } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';

test("a statement covers the user's files too, and says when it cannot", () => {
  const out = tempFolder();
  for (const name of ['results.json', 'mine.txt', 'statement.json']) writeFileSync(join(out, name), '');
  const covered = () => {
    const { digests, gap } = coverageOf(out, [join(out, 'results.json')]);
    return [Object.keys(digests), gap];
  };
  expect(covered()).toEqual([['mine.txt', 'results.json'], undefined]);
  symlinkSync('mine.txt', join(out, 'link'));
  expect(covered()).toEqual([['results.json'], 'link is not a plain file']);
});

test('a folder signed by the first release verifies, names what it does not cover, and takes no new page', async () => {
  const folder = tempFolder();
  cpSync(join(packageRoot, 'tests/stored/format-1/report'), folder, { recursive: true });
  writeFileSync(join(folder, 'allure-history.jsonl'), '');
  expect(await cli(['verify', folder])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Intact[^]*Not covered.*allure-history\.jsonl/),
  });

  mkdirSync(join(folder, 'allure'));
  const added = ['allure/index.html', 'allure/shard-1-of-2.json', 'index.html'];
  for (const path of added) writeFileSync(join(folder, path), '');

  expect(
    verify(folder)
      .problems.map((problem) => problem.split(' was added')[0])
      .sort(),
  ).toEqual(added);
});
