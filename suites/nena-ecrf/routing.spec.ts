import { EMERGENCY_SOS } from '../../formats/lost/protocol.js';
import { fail, notApplicable, setUp, untested, violationOf } from '../harness/index.js';
import { describe } from './client.js';
import { SHAPED_BOUNDARIES, TEST_BOUNDARIES } from './effects.js';
import { noteReliance, ordinaryAnswer, ordinarySpot } from './given.js';
import type { Settings } from './settings.js';
import { asked, expectRoute, expectRoutes, OPEN_SEA } from './spots.js';
import { check } from './suite.js';

const plantingCheck = check.with(SHAPED_BOUNDARIES, TEST_BOUNDARIES);

plantingCheck('every-boundary-takes-its-calls', ['route.to-boundary'], async ({ context, ecrf, facts, spots }) => {
  const planted = facts.spots.filter(({ kind, service }) => kind === 'border' && service === facts.site?.service);
  noteReliance(context, planted);
  const isKnown = facts.spots.some(({ kind }) => kind === 'inside');
  const all = isKnown || planted.length === 0 ? [...spots('inside'), ...planted] : planted;

  await expectRoutes(ecrf, all);

  if (new Set(all.flatMap(({ uris }) => uris)).size < 2)
    untested('needs points with two different URIs, to tell routing from a fixed answer: set options.routes or --hook');
});

plantingCheck('each-side-of-a-border-has-its-own-route', ['route.true-shape'], async ({ ecrf, spots }) => {
  await expectRoutes(ecrf, spots('border'));
});

plantingCheck('concave-boundary-is-not-its-bounding-box', ['route.true-shape'], async ({ ecrf, spots }) => {
  await expectRoutes(ecrf, spots('concave'));
});

plantingCheck('hole-is-not-part-of-a-boundary', ['route.true-shape'], async ({ ecrf, spots }) => {
  await expectRoutes(ecrf, spots('hole'));
});

plantingCheck('every-part-of-a-boundary-counts', ['route.true-shape'], async ({ ecrf, spots }) => {
  await expectRoutes(ecrf, spots('part'));
});

check('sos-reaches-the-psap', ['route.sos'], async ({ ecrf, spots }) => {
  await expectRoutes(ecrf, spots('sos'));
});

check('emergency-sos-reaches-the-psap', ['route.emergency-sos'], async ({ context, ecrf, spots }) => {
  const { insideEsinet }: Settings = context.target.options;
  if (insideEsinet === false) notApplicable('the target is outside the ESInet');
  const [spot] = spots('sos');
  await setUp('route urn:service:sos', () => expectRoute(ecrf, spot));

  const violation = await violationOf(() => expectRoute(ecrf, { ...spot, service: EMERGENCY_SOS }));

  if (violation && insideEsinet) throw violation;
  if (violation) untested(`${violation.message}. Only an ECRF inside an ESInet owes it: set options.insideEsinet`);
});

check('open-sea-is-not-routed', ['route.not-beyond'], async (fixtures) => {
  await ordinaryAnswer(fixtures);
  const question = { service: ordinarySpot(fixtures).service, place: OPEN_SEA };

  const answer = await fixtures.ecrf.find(question);

  if (answer.uris.length > 0 && !answer.warnings.includes('defaultMappingReturned')) {
    const expected = 'an error, a redirect or the warning defaultMappingReturned';
    fail(`${asked(question)}: expected ${expected}, got ${describe(answer)}`);
  }
});
