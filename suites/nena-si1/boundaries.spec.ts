import { describe } from '../common/nena/si/problems.js';
import { overlay } from './boundaries.js';
import { check } from './suite.js';

check('data-lies-inside-the-provisioning-boundary', ['boundary.inside'], async ({ context, given, expectNone }) => {
  const copy = await given.completeCopy();

  const { outside } = overlay(context, copy);

  await expectNone(outside, describe);
});

check(
  'service-boundaries-cover-the-provisioning-boundary',
  ['boundary.covered'],
  async ({ context, given, expectNone }) => {
    const copy = await given.completeCopy();

    const { uncovered } = overlay(context, copy);

    await expectNone(uncovered, describe);
  },
);
