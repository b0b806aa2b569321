/** How the locations of a request are read (RFC 5222, 8.3 and 12). */
import { LOST } from '../../formats/lost/protocol.js';
import { civicElement } from '../../formats/pidf-lo/index.js';
import { expectedAddress } from '../common/nena/civic.js';
import { expect, fail, setUp, untested, violationOf } from '../harness/index.js';
import { unknown } from '../common/nena/known.js';
import { describe, LOCATION_ID } from './client.js';
import { ordinaryAnswer, ordinarySpot } from './given.js';
import { asked, expectRoute } from './spots.js';
import { check } from './suite.js';

/** Section 12.1 gives the error one name, and section 13.1 another. */
const isProfileError = (name: string): boolean => /^locationProfile(Unrecognized|Error)$/.test(name);

check('position-is-latitude-first', ['lost.axis-order'], async (fixtures) => {
  const spot = ordinarySpot(fixtures);
  const isRouted = async (place: number[]): Promise<boolean> =>
    !(await violationOf(() => expectRoute(fixtures.ecrf, { ...spot, place })));

  if (await isRouted(spot.place)) return;

  if (await isRouted([...spot.place].reverse())) fail(`${asked(spot)} is routed only when the longitude comes first`);
  await ordinaryAnswer(fixtures);
});

check('civic-profile-is-understood', ['lost.profiles'], async (fixtures) => {
  const { feature, service } = fixtures.facts.address ?? unknown('an address within a boundary');
  await ordinaryAnswer(fixtures);
  const question = { service, place: civicElement(expectedAddress(feature.fields)) };

  const answer = await setUp('ask for a civic address', () => fixtures.ecrf.find(question));

  if (answer.errors.some(isProfileError)) fail(`${asked(question)}: expected a mapping, got ${describe(answer)}`);
  if (answer.mappings.length === 0)
    untested(`a known address got ${describe(answer)}: set options.addresses to one that the target routes`);
});

check('unknown-profile-is-passed-over', ['lost.profiles'], async (fixtures) => {
  await ordinaryAnswer(fixtures);

  await expectRoute(fixtures.ecrf, { ...ordinarySpot(fixtures), unknownProfile: 'first' });
});

check('unknown-profile-alone-is-refused', ['lost.profiles'], async (fixtures) => {
  await ordinaryAnswer(fixtures);

  const answer = await fixtures.ecrf.find({ ...ordinarySpot(fixtures), unknownProfile: 'alone' });

  if (!answer.errors.some(isProfileError))
    fail(`expected the error locationProfileUnrecognized, got ${describe(answer)}`);
});

check('chosen-location-is-named', ['lost.location-named'], async (fixtures) => {
  const question = { ...ordinarySpot(fixtures), unknownProfile: 'first' } as const;

  const { root } = await setUp('get a mapping for two locations', () => expectRoute(fixtures.ecrf, question));

  expect(root.first('lost:locationUsed', LOST)?.attribute('id')?.trim(), 'the id of locationUsed').toEqual(LOCATION_ID);
});

check('validation-is-ignored-for-a-point', ['lost.validation'], async (fixtures) => {
  await ordinaryAnswer(fixtures);
  const question = { ...ordinarySpot(fixtures), attributes: { validateLocation: 'true' } };

  const { root, warnings } = await expectRoute(fixtures.ecrf, question);

  expect(warnings, 'the warnings').toLack('locationValidationUnavailable');
  if (root.first('lost:locationValidation/*', LOST)) fail('expected no locationValidation for a point, got one');
});
