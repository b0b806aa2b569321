import { expect, test } from 'vitest';
import { LifeCycle } from '../../mocks/s124/reference/life-cycle.js';
import { Time } from '../../mocks/s124/reference/time.js';
import { sameWarning } from '../../suites/s124/warning-ids.js';

const id = { series: 'C', number: 1, year: 2031, agency: 'A', mrn: 'urn:a' };

test.each([
  ['the same MRN and another number', { mrn: 'URN:A', number: 2031 }, true],
  ['another MRN', { mrn: 'urn:b' }, false],
  ['no MRN and no agency', { agency: undefined }, true],
  ['its series in lower case', { series: 'c' }, true],
  ['another series', { series: 'D' }, false],
  ['another agency', { agency: 'B' }, false],
  ['another number', { number: 2 }, false],
  ['another year', { year: 2030 }, false],
])('the suite and the mock each tell whether an id with %s is the same warning', (_, changes, expected) => {
  const other = { ...id, mrn: undefined, ...changes };
  expect(sameWarning(id, other)).toBe(expected);
  expect(new LifeCycle(new Time({ now: Date.now })).isSameWarning(id, other)).toBe(expected);
});
