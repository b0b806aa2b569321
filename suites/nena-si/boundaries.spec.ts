/** These judge the data as it was before this run planted anything, less what other runs have planted. */
import { boundaryProblems } from '../../formats/nena/boundaries.js';
import { describe, expectNone } from '../common/nena/si/problems.js';
import { reading } from '../common/nena/si/rows.js';
import { baselineOf } from '../common/nena/si/survey.js';
import { isTestFeature } from '../common/nena/si/test-features.js';
import { setUp, untested } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { asOne, rebuild } from './rebuild.js';
import { check } from './suite.js';

function findProblems({ context, survey, si }: Fixtures): Promise<NonNullable<ReturnType<typeof boundaryProblems>>> {
  const { packages } = baselineOf(survey);
  return setUp('read the data', () => {
    const state = si.profile === 'prose' ? asOne(context, packages) : rebuild(context, packages);
    if (!state)
      return untested('needs all the data, but the deltas do not add up to it and this profile has no snapshot');
    return (
      reading(state, (gpkg) => boundaryProblems(gpkg, isTestFeature)) ??
      untested('needs a provisioning boundary, and no layer with features has a name that NENA-STA-006 gives it')
    );
  });
}

check('data-lies-inside-the-provisioning-boundary', ['boundary.inside'], async (fixtures) => {
  const { outside } = await findProblems(fixtures);

  expectNone(outside.map(describe));
});

check('service-boundaries-cover-the-provisioning-boundary', ['boundary.covered'], async (fixtures) => {
  const { uncovered } = await findProblems(fixtures);

  expectNone(uncovered.map(describe));
});
