import { expect, test } from 'vitest';
import { suiteIds } from '../runner/catalogue.js';
import { cli } from './support/cli.js';

test.each(suiteIds)('%s is proved', async (suite) => {
  const { code, stdout } = await cli(['prove', suite, '--json']);
  const proof = JSON.parse(stdout);
  expect(proof.suites[0].problems).toEqual([]);
  expect({ code, ...proof }).toMatchObject({ code: 0, ok: true, suites: [{ suite }] });
});
