// `npm run test:interop -- [CORPUS]`: the tests that need real files and outside tools.
import { spawnSync } from 'node:child_process';
import console from 'node:console';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import process from 'node:process';

const corpus = resolve(process.argv[2] ?? process.env.PLUMBLINE_CORPUS ?? '../shared/corpus');
if (!existsSync(join(corpus, 'xsd-verdicts.tsv'))) {
  console.error(`${corpus} is not the corpus folder. Name it: npm run test:interop -- FOLDER`);
  process.exit(2);
}
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project', 'interop', ...process.argv.slice(3)];
const env = { ...process.env, PLUMBLINE_CORPUS: corpus };
process.exit(spawnSync(process.execPath, vitest, { stdio: 'inherit', env }).status ?? 1);
