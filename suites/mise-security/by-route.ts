import { notApplicable } from '../harness/index.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import type { Way } from './readings.js';
import type { Key } from './requirements.js';
import { ROUTES } from './routes.js';
import type { Marked } from './scene.js';
import { check, type Fixtures } from './suite.js';

/** Shows that a user who holds all that the main system does gets these records, and returns how. */
export type Control = (first: Marked, ...others: Marked[]) => Promise<Way[]>;

/** Declares one check for each way to read a record, so that a leak through one of them is reported as that. */
export function checkEachRoute(
  name: string,
  requirement: Key,
  body: (fixtures: Fixtures, control: Control) => Promise<void>,
): void {
  for (const route of ROUTES) {
    check.with(TEST_RECORDS)(`${name}-${route.name}`, [requirement, route.requirement], (fixtures) =>
      body(fixtures, async (...records) => {
        const ways = await fixtures.read.ways([route], await fixtures.systems.main.user(), records);
        return ways.length > 0 ? ways : notApplicable(`the target's edition does not offer ${route.description}`);
      }),
    );
  }
}

/** The control for a check that goes through all the routes at once. */
export async function everyWay({ read, systems }: Fixtures, first: Marked, ...others: Marked[]): Promise<Way[]> {
  return read.ways(ROUTES, await systems.main.user(), [first, ...others]);
}
