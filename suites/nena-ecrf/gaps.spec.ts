import { expect, fail, setUp, untested } from '../harness/index.js';
import { describe } from './client.js';
import { FLAWED_BOUNDARIES, FLAWS, SHAPED_BOUNDARIES, TEST_BOUNDARIES } from './effects.js';
import type { Fixtures } from './fixtures.js';
import { noteReliance, routesBeside } from './given.js';
import { asked, expectRoutes, KINDS, type Kind, type Spot } from './spots.js';
import { check } from './suite.js';

const plantingCheck = check.with(FLAWED_BOUNDARIES, TEST_BOUNDARIES);

/** The ECRF chooses its own algorithm, so any URI that a call could go to will do. */
async function expectResolved(fixtures: Fixtures, kind: Kind, spots: Spot[] = fixtures.spots(kind)): Promise<void> {
  for (const spot of spots) {
    await routesBeside(fixtures, spot);

    const answer = await fixtures.ecrf.find(spot);

    if (!answer.uris.some((uri) => /^(?!urn:)[a-z][a-z\d+.-]*:\S/i.test(uri)))
      fail(`${asked(spot)}, ${KINDS[kind]}: expected a mapping with a URI, got ${describe(answer)}`);
  }
}

plantingCheck('point-in-a-gap-is-routed', ['gap.resolved'], (fixtures) => expectResolved(fixtures, 'gap'));

plantingCheck('point-in-a-small-gap-is-routed', ['gap.small'], (fixtures) => expectResolved(fixtures, 'smallGap'));

plantingCheck('point-in-an-overlap-is-routed', ['overlap.resolved'], (fixtures) => expectResolved(fixtures, 'overlap'));

plantingCheck('point-in-a-small-overlap-is-routed', ['overlap.small'], (fixtures) =>
  expectResolved(fixtures, 'smallOverlap'),
);

plantingCheck('gap-or-overlap-goes-to-a-neighbour', ['flaw.to-neighbour'], async (fixtures) => {
  const spots = fixtures.facts.spots.filter(({ kind, uris }) => FLAWS.includes(kind) && uris.length > 0);
  noteReliance(fixtures.context, spots);
  if (spots.length === 0) untested('needs the URIs around a gap or overlap: set options.gap.uris or --hook');
  for (const spot of spots) await setUp('get a mapping', () => expectResolved(fixtures, spot.kind, [spot]));

  await expectRoutes(fixtures.ecrf, spots);
});

check.with(SHAPED_BOUNDARIES, TEST_BOUNDARIES)(
  'area-with-no-responder-is-not-implemented',
  ['no-responder.error'],
  async (fixtures) => {
    for (const spot of fixtures.spots('notImplemented')) {
      await routesBeside(fixtures, spot);

      const answer = await fixtures.ecrf.find(spot);

      const got = answer.errors.includes('serviceNotImplemented')
        ? 'the error serviceNotImplemented'
        : describe(answer);
      expect(got, asked(spot)).toEqual('the error serviceNotImplemented');
    }
  },
);
