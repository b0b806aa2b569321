import { DAY } from '../../formats/time.js';
import { setUp } from '../harness/index.js';
import { TEST_BOUNDARIES } from './effects.js';
import type { Fixtures } from './fixtures.js';
import { EAST, WEST, type Cell } from './plot.js';
import { expectNoRoute } from './spots.js';
import { check } from './suite.js';

/** Plants a boundary with these dates, given in days from now, and after it one that is in force. */
async function expectDormant(fixtures: Fixtures, cell: Cell, from: number, until: number, why: string): Promise<void> {
  const plot = fixtures.plot();
  const day = (days: number): string => new Date(fixtures.context.now() + days * DAY).toISOString();
  const dormant = plot.boundary(cell, [[WEST]], { Effective: day(from), Expire: day(until) });
  const current = plot.boundary(cell, [[EAST]], { Effective: day(-400) });

  await plot.settle([cell], dormant, current);

  await setUp('route a boundary in force', () => plot.shows('a dated boundary', plot.spot(cell, 7.5, 5, current)));
  await expectNoRoute(fixtures.ecrf, plot.spot(cell, 2.5, 5, dormant), why);
}

check.with(TEST_BOUNDARIES)('future-boundary-takes-no-calls', ['dates.effective'], (fixtures) =>
  expectDormant(fixtures, 'future', 200, 202, 'the boundary takes effect only in 200 days'),
);

check.with(TEST_BOUNDARIES)('expired-boundary-takes-no-calls', ['dates.expire'], (fixtures) =>
  expectDormant(fixtures, 'expired', -400, -200, 'the boundary expired 200 days ago'),
);
