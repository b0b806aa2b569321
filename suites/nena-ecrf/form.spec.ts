/** The form of an answer to findService (RFC 5222, 5 to 7 and 13 to 15). */
import { LOST, LOST_MEDIA_TYPE, SOS } from '../../formats/lost/protocol.js';
import { flawsIn } from '../../formats/lost/structure.js';
import { expect, fail, notApplicable, setUp, untested } from '../harness/index.js';
import { describe, LOCATION_ID, type Answer } from './client.js';
import { errorAnswer, ordinaryAnswer, ordinarySpot, sampleAnswers, substituteAnswer } from './given.js';
import { expectRoute } from './spots.js';
import { check } from './suite.js';

/** The parts of an answer that have a requirement of their own. All else falls under lost.structure. */
const PARTS = {
  mapping: /^mapping\/@(source|sourceId|lastUpdated|expires)$/,
  service: /^(mapping\/service|service\/text\(\))$/,
  uris: /^(mapping\/uri|uri\/text\(\))$/,
  path: /^(findServiceResponse\/path|path\/via|via\/@source)$/,
  locationUsed: /^locationUsed\/@id$/,
  errors: /^errors\/(@source|\*)$/,
};
const THE_REST = { test: (subject: string) => !Object.values(PARTS).some((part) => part.test(subject)) };

function expectWellFormed({ root, reply }: Answer, part: Pick<RegExp, 'test'>): void {
  const flaws = flawsIn(root).filter(({ subject }) => part.test(subject));
  if (flaws.length > 0) fail([...new Set(flaws.map(({ message }) => message))].join('; '), reply);
}

function expectCarried({ reply }: Answer): void {
  expect(reply).toHaveStatus('2xx');
  expect(reply).toHaveMediaType(LOST_MEDIA_TYPE);
}

const servicesIn = ({ root }: Answer): string[] =>
  root.all('lost:mapping/lost:service', LOST).map(({ text }) => text.toLowerCase());

check('mapping-is-carried-as-lost', ['lost.transport'], async (fixtures) => {
  expectCarried(await ordinaryAnswer(fixtures));
});

check('error-is-carried-as-lost', ['lost.transport'], async (fixtures) => {
  expectCarried(await errorAnswer(fixtures));
});

check('response-follows-the-schema', ['lost.structure'], async (fixtures) => {
  for (const answer of await sampleAnswers(fixtures)) expectWellFormed(answer, THE_REST);
});

check('error-follows-the-schema', ['lost.structure'], async (fixtures) => {
  expectWellFormed(await errorAnswer(fixtures), THE_REST);
});

check('mapping-has-its-source-and-dates', ['lost.mapping'], async (fixtures) => {
  for (const answer of await sampleAnswers(fixtures)) expectWellFormed(answer, PARTS.mapping);
});

check('different-mappings-have-different-ids', ['lost.source-id'], async ({ ecrf, facts }) => {
  const known = facts.spots.filter(({ kind }) => kind === 'inside' || kind === 'border');
  const rivalOf = (spot: (typeof known)[number]): typeof spot | undefined =>
    known.find(({ service, uris }) => service === spot.service && uris[0] !== spot.uris[0]);
  const one = known.find(rivalOf);
  const other = one && rivalOf(one);
  if (!one || !other) return untested('needs points of one service with two URIs: set options.routes or --hook');

  const identities: string[] = [];
  for (const spot of [one, other]) {
    const [mapping] = (await setUp('get a mapping', () => expectRoute(ecrf, spot))).mappings;
    const id = await setUp('read the sourceId', () => expect(mapping?.attribute('sourceId'), 'sourceId').toBePresent());
    identities.push(`${id.trim()} of ${mapping?.attribute('source')?.trim()}`);
  }

  expect(identities[1], `the sourceId for ${other.uris[0]}, after that for ${one.uris[0]}`).toDifferFrom(identities[0]);
});

check('mapping-names-the-service-asked-for', ['lost.service'], async (fixtures) => {
  // A PSAP goes by several URNs, and any may stand in for another.
  const psaps = new Set(fixtures.facts.spots.flatMap(({ kind, uris }) => (kind === 'sos' ? uris : [])));
  const plain = fixtures.facts.spots.find(({ kind, uris }) => kind === 'inside' && !psaps.has(uris[0] ?? ''));
  const spot = plain ?? fixtures.facts.spots.find(({ kind }) => kind === 'sos') ?? ordinarySpot(fixtures);
  const wanted = spot.service.toLowerCase();

  const answer = await setUp('get a mapping', () => expectRoute(fixtures.ecrf, spot));

  expectWellFormed(answer, PARTS.service);
  for (const named of servicesIn(answer)) {
    // The warning is optional, so a more general service may stand in without it.
    if (named !== wanted && (answer.warnings.includes('serviceSubstitution') || wanted.startsWith(`${named}.`)))
      untested(`the target put ${named} in place of ${wanted}: set options.routes to a service that it has`);
    expect(named, "the mapping's service").toEqual(wanted);
  }
});

check('substitute-service-is-named', ['lost.service'], async (fixtures) => {
  await ordinaryAnswer(fixtures);

  const { service, answer } = await substituteAnswer(fixtures);

  if (answer.mappings.length === 0)
    notApplicable(`the target has no substitute for ${service}: got ${describe(answer)}`);
  expectWellFormed(answer, PARTS.service);
  if (answer.warnings.includes('serviceSubstitution'))
    expect(servicesIn(answer), 'the service of a mapping with serviceSubstitution').toLack(service);
  else if (servicesIn(answer).includes(service)) notApplicable(`the target serves every service below ${SOS} as such`);
});

check('uris-are-absolute-and-differ-in-scheme', ['lost.uris'], async (fixtures) => {
  for (const answer of await sampleAnswers(fixtures)) {
    expectWellFormed(answer, PARTS.uris);
    for (const mapping of answer.mappings) {
      const schemes = mapping.all('lost:uri', LOST).map(({ text }) => text.replace(/:.*/s, '').toLowerCase());
      const repeated = schemes.find((scheme, index) => schemes.indexOf(scheme) < index);
      if (repeated) fail(`a mapping has more than one ${repeated} URI: ${describe(answer)}`, answer.reply);
    }
  }
});

check('service-boundary-is-in-the-profile-asked-in', ['lost.boundary'], async (fixtures) => {
  await ordinaryAnswer(fixtures);
  const question = { ...ordinarySpot(fixtures), attributes: { serviceBoundary: 'value' } };

  const { mappings } = await setUp('get a mapping', () => expectRoute(fixtures.ecrf, question));

  const given = mappings.map((each) => each.all('lost:serviceBoundary', LOST)).filter(({ length }) => length > 0);
  if (given.length === 0) notApplicable('the target gives no boundary by value, which is optional');
  for (const boundaries of given) {
    const geodetic = boundaries.filter((each) => each.attribute('profile')?.trim() === 'geodetic-2d');
    if (geodetic.length === 0) fail('expected a serviceBoundary with the profile geodetic-2d, got none');
    for (const { elements } of geodetic) {
      const shapes = elements.map(({ localName }) => localName);
      if (shapes.length === 0) fail('expected a shape in the serviceBoundary, got none');
      expect(shapes, 'the shapes of a serviceBoundary').toLack('Point');
    }
  }
});

check('response-has-a-path', ['lost.path'], async (fixtures) => {
  expectWellFormed(await ordinaryAnswer(fixtures), PARTS.path);
});

check('location-used-is-the-one-sent', ['lost.location-used'], async (fixtures) => {
  const { root } = await ordinaryAnswer(fixtures);

  const used =
    root.first('lost:locationUsed', LOST) ?? notApplicable('the response has no locationUsed, which is optional');

  expect(used.attribute('id')?.trim(), 'the id of locationUsed').toEqual(LOCATION_ID);
});

check('errors-name-their-source', ['lost.errors'], async (fixtures) => {
  expectWellFormed(await errorAnswer(fixtures), PARTS.errors);
});
