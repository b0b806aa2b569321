import { expect, test } from 'vitest';
import { select } from '../../runner/selection.js';
import { toySuite } from '../support/harness.js';

const { suite, check } = toySuite();
for (const [name, requirement] of Object.entries({ get: 'must', 'get-twice': 'should', put: 'must' })) {
  check(name, [requirement], async () => undefined);
}
const checks = await suite.checks();

test.each([
  [['get'], ['get', 'get-twice']],
  [['toy/get'], ['get']],
  [['toy/*-twice'], ['get-twice']],
  [['(put|twice)$'], ['get-twice', 'put']],
  [
    ['toy:must', 'put'],
    ['get', 'put'],
  ],
])('--only %j selects %j', (patterns, names) => {
  expect(select(checks, patterns).map(({ id }) => id)).toEqual(names.map((name) => `toy/${name}`));
});

test('each pattern must be valid and select something', () => {
  expect(() => select(checks, ['get', 'post'])).toThrow('"post" selects no check');
  expect(() => select(checks, ['('])).toThrow('not a valid pattern');
});
