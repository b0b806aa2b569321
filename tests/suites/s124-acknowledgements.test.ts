import { expect, test } from 'vitest';
import { plainResponse } from '../../runner/prove/survey.js';
import { runTrial } from '../../runner/prove/trial.js';
import { suite } from '../../suites/s124/suite.js';

test.each([
  [404, 'not-applicable'],
  [403, 'blocked'],
])('where no acknowledgement is asked for and pack/ answers %i, its checks are %s', async (answer, status) => {
  const checks = (await suite.checks()).filter(({ id }) => /acknowledgement-(is-accepted|type-must-be-zero)/.test(id));

  const outcomes = await runTrial({
    suite,
    checks,
    mock: { dialects: ['no-acks-requested'] },
    gateway:
      () =>
      async (_, { path }, forward) =>
        path === 'pack/' ? plainResponse(answer, 'No.') : forward(),
  });

  expect(outcomes.map(({ result }) => result.status)).toEqual([status, status]);
});
