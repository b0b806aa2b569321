import { check } from './suite.js';

check('data-lies-inside-the-provisioning-boundary', ['boundary.inside'], async ({ given, expectNone }) => {
  const { outside } = given.overlay();

  await expectNone(outside, ({ description }) => description);
});

check('service-boundaries-cover-the-provisioning-boundary', ['boundary.covered'], async ({ given, expectNone }) => {
  const { uncovered } = given.overlay();

  await expectNone(uncovered, ({ description }) => description);
});
