import { expect, notApplicable, setUp, type Query } from '../harness/index.js';
import { inAnySpelling } from '../common/mise/spellings.js';
import { check, type Fixtures } from './suite.js';

const BOX = { ulat: -40, ulng: -130, llat: -50, llng: -120 };
const PERIOD = { start: '2020-01-01T00:00:00Z', end: '2020-01-02T00:00:00Z' };

/** Finds a spelling in which the valid query succeeds, then changes one thing in it. */
async function expectRefused(
  { mise, draft }: Fixtures,
  valid: Query,
  change: Query,
  status: 400 | '4xx',
): Promise<void> {
  const accepted = await setUp('ask the valid question', () =>
    inAnySpelling({ VesselName: draft.vesselName, ...valid }, async (query) => {
      expect(await mise.search('pos', query)).toHaveStatus(200);
      return query;
    }),
  );
  expect(await mise.search('pos', { ...accepted, ...change })).toHaveStatus(status);
}

const malformed: Record<string, [valid: Query, change: Query]> = {
  start: [PERIOD, { start: 'last-tuesday' }],
  end: [PERIOD, { end: '2020-13-45T25:61:00Z' }],
  latitude: [BOX, { ulat: 'north' }],
  num: [{ num: 2 }, { num: 'several' }],
};
for (const [name, [valid, change]] of Object.entries(malformed)) {
  check(`search-malformed-${name}`, ['search.400-when-malformed'], async (fixtures) => {
    if (name === 'num' && fixtures.paged) notApplicable('the later edition has no num');
    await expectRefused(fixtures, valid, change, 400);
  });
}

const impossible: Record<string, Query> = { 'off-the-globe': { ulat: 91 }, 'with-a-missing-side': { llat: undefined } };
for (const [name, change] of Object.entries(impossible)) {
  check(`box-${name}`, ['search.refuses-impossible-box'], (fixtures) => expectRefused(fixtures, BOX, change, '4xx'));
}
