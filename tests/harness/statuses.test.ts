import { expect, test } from 'vitest';
import { anyOf, fail, notApplicable, setUp, untested } from '../../suites/harness/index.js';
import { exitCodeOf, verdictOf } from '../../suites/harness/verdict.js';
import { judge, toySuite } from '../support/harness.js';

const violate = () => fail('wrong');

test.each([
  [['must'], 'MUST', 'fail'],
  [['should'], 'SHOULD', 'warn'],
  [['may'], 'MAY', 'warn'],
  [['inferred'], 'SHOULD', 'warn'],
  [['may', 'must'], 'MUST', 'fail'],
  [['second'], 'MUST', 'not-applicable'],
])('a violation of %j has the level %s and the status %s', async (verifies, level, status) => {
  expect((await judge(violate, { verifies })).result).toMatchObject({ level, status, clause: 'Toy Text, "Rules"' });
});

test.each([
  ['pass', '', () => undefined],
  ['pass', '', () => anyOf(violate, () => undefined)],
  ['fail', 'wrong', () => anyOf(violate, () => fail('also wrong'))],
  ['blocked', 'could not plant it: wrong', () => setUp('plant it', violate)],
  ['untested', 'needs x', () => setUp('plant it', () => untested('needs x'))],
  ['untested', 'needs a friend: set accounts.friend', (context) => context.account('friend', 'a friend')],
  ['not-applicable', 'not offered', () => notApplicable('not offered')],
  ['error', expect.stringContaining('SyntaxError'), () => setUp('plant it', () => JSON.parse('{'))],
])('a check ends as %s (%#)', async (status, message, body) => {
  expect((await judge(body)).result).toMatchObject({ status, message });
});

test('a suite refuses an unknown requirement and a repeated name', () => {
  const { check } = toySuite();
  check('one', ['must'], violate);
  expect(() => check('one', ['must'], violate)).toThrow('declared twice');
  expect(() => check('two', ['nothing'], violate)).toThrow('unknown requirement nothing');
});

test.each([
  // Results, verdict, exit code, exit code with --require-complete.
  ['MUST pass, SHOULD warn, MUST not-applicable', 'conformant', 0, 0],
  ['MUST pass, MUST fail', 'not-conformant', 1, 1],
  ['MUST fail, MUST error, MUST untested', 'not-conformant', 1, 1],
  ['MUST blocked', 'incomplete', 1, 1],
  ['MUST blocked, MUST error', 'incomplete', 1, 1],
  ['SHOULD blocked, SHOULD untested', 'conformant', 0, 0],
  ['MUST untested', 'incomplete', 0, 1],
  ['MUST untested assisted', 'conformant', 0, 0],
  ['MUST blocked assisted', 'incomplete', 1, 1],
  ['MUST error', 'incomplete', 2, 1],
  ['SHOULD error', 'conformant', 2, 2],
])('%s is %s, and exits %i or %i', (text, verdict, ...codes) => {
  const results = text.split(', ').map((each) => {
    const [level, status, assisted] = each.split(' ');
    return { level, status, assisted: assisted !== undefined };
  });
  expect(verdictOf(results)).toBe(verdict);
  expect([false, true].map((strict) => exitCodeOf(results, verdict, strict))).toEqual(codes);
});

test('only a MUST that was filtered out holds the verdict back', () => {
  expect(verdictOf([], [{ level: 'MUST' }])).toBe('incomplete');
  expect(verdictOf([], [{ level: 'SHOULD' }])).toBe('conformant');
});
