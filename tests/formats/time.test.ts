import { expect, test } from 'vitest';
import { parseInstant } from '../../formats/time.js';

test.each([
  ['2030-01-31', '2030-01-31T00:00:00Z'],
  ['2030-01-31+02:00', '2030-01-30T22:00:00Z'],
  [' 2030-01-31T12:30 ', '2030-01-31T12:30:00Z'],
  ['2030-01-31T12:30:15.25Z', '2030-01-31T12:30:15.250Z'],
  ['2030-01-31T12:30:15-0530', '2030-01-31T18:00:15Z'],
  ['2030-01-31T12:30:15+01', '2030-01-31T11:30:15Z'],
  ['2028-02-29T24:00:00Z', '2028-03-01T00:00:00Z'],
])('reads %s', (text, instant) => {
  expect(parseInstant(text)).toBe(Date.parse(instant));
});

test.each(['', '2030', '2030-02-29', '2030-13-01', '2030-01-31T25:00', '2030-01-31T12:00+25', '01/02/2030'])(
  'refuses "%s"',
  (text) => expect(parseInstant(text)).toBeUndefined(),
);
