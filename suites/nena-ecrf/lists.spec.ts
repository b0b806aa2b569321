/** listServices and listServicesByLocation (RFC 5222, 10 and 11). */
import { LOST, LOST_MEDIA_TYPE } from '../../formats/lost/protocol.js';
import { flawsIn } from '../../formats/lost/structure.js';
import { expect, fail, notApplicable, setUp, quietly, untested, type Reply } from '../harness/index.js';
import { answerIn, describe, LOCATION_ID, type Answer, type ListQuestion } from './client.js';
import type { Fixtures } from './fixtures.js';
import { ordinaryAnswer, ordinarySpot } from './given.js';
import { asked, expectRoute, OPEN_SEA, type Spot } from './spots.js';
import { check } from './suite.js';

interface List extends Answer {
  /** In lower case, since case does not count in a service URN (RFC 5031, 3). */
  services: string[];
}

const topLevelOf = (service: string): string => service.toLowerCase().replace(/\..*/, '');
const parentOf = (service: string): string => service.toLowerCase().replace(/\.[^.]*$/, '');

const responseTo = ({ place }: ListQuestion): string =>
  place ? 'listServicesByLocationResponse' : 'listServicesResponse';

function listIn(reply: Reply, question: ListQuestion): List {
  const expected = responseTo(question);
  const answer = answerIn(reply, expected);
  if (answer.root.localName !== expected) fail(`expected a ${expected}, got ${describe(answer)}`, reply);
  const text = answer.root.textOf('lost:serviceList', LOST) ?? '';
  return { ...answer, services: text.toLowerCase().match(/\S+/g) ?? [] };
}

async function expectList({ ecrf }: Fixtures, question: ListQuestion): Promise<List> {
  return listIn(await ecrf.list(question), question);
}

/** Only the published i3 says that a server has to offer the lists, so one that does not is not bound by their rules. */
async function givenList({ ecrf }: Fixtures, question: ListQuestion): Promise<List> {
  const reply = await setUp('ask for a list', () => ecrf.list(question));
  const list = await quietly(() => listIn(reply, question));
  if (list) return list;
  const answer = await quietly(() => answerIn(reply));
  const got = answer ? describe(answer) : `the status ${reply.status}`;
  if (reply.status === 501 || answer?.errors.some((name) => name === 'badRequest' || name === 'serviceNotImplemented'))
    notApplicable(`the target does not offer this list: got ${got}`);
  return untested(`needs a ${responseTo(question)}, but got ${got}: see the requirement list.offered`);
}

async function givenServices(fixtures: Fixtures, question: ListQuestion): Promise<string[]> {
  const { root, services } = await givenList(fixtures, question);
  await setUp('read the list', () => {
    const list = root.first('lost:serviceList', LOST);
    if (!list || list.elements.length > 0) fail('expected a serviceList that holds only text');
  });
  return services;
}

function expectWellFormed({ root, reply }: List): void {
  expect(reply).toHaveStatus('2xx');
  expect(reply).toHaveMediaType(LOST_MEDIA_TYPE);
  const flaws = new Set(flawsIn(root).map(({ message }) => message));
  if (flaws.size > 0) fail([...flaws].join('; '), reply);
}

/** A point that the target routes under the service's own name: a wanted one, if any is known. */
async function givenServed(fixtures: Fixtures, isWanted: (spot: Spot) => boolean): Promise<Spot> {
  const known = fixtures.facts.spots.filter(({ kind }) => kind === 'inside' || kind === 'sos');
  const spot = known.find(isWanted) ?? ordinarySpot(fixtures);
  const { root } = await setUp('get a mapping', () => expectRoute(fixtures.ecrf, spot));
  const named = root.textOf('lost:mapping/lost:service', LOST) ?? spot.service;
  if (named.toLowerCase() !== spot.service.toLowerCase())
    untested(`the target put ${named} in place of ${spot.service}: set options.routes to a service that it has`);
  return spot;
}

/** Services below sos may all be served by substitution, so another is better. */
const isSubService = ({ service }: Spot): boolean => service.includes('.') && !/:sos\./i.test(service);

check('list-services-is-offered', ['list.offered'], async (fixtures) => {
  await ordinaryAnswer(fixtures);

  const { services } = await expectList(fixtures, {});

  if (services.length === 0) fail('expected the services that the target routes, got an empty list');
});

check('list-by-location-is-offered', ['list.offered'], async (fixtures) => {
  await ordinaryAnswer(fixtures);
  const { place, service } = ordinarySpot(fixtures);

  await expectList(fixtures, { place });
  if (service.includes('.')) await expectList(fixtures, { place, service: parentOf(service) });
});

check('list-of-services-follows-the-schema', ['list.structure'], async (fixtures) => {
  await ordinaryAnswer(fixtures);

  expectWellFormed(await givenList(fixtures, {}));
});

check('list-by-location-follows-the-schema', ['list.structure'], async (fixtures) => {
  await ordinaryAnswer(fixtures);

  const list = await givenList(fixtures, { place: ordinarySpot(fixtures).place });

  expectWellFormed(list);
  const used = list.root.first('lost:locationUsed', LOST);
  if (used) expect(used.attribute('id')?.trim(), 'the id of locationUsed').toEqual(LOCATION_ID);
});

check('list-by-location-has-the-top-level', ['list.by-location'], async (fixtures) => {
  const spot = await givenServed(fixtures, ({ service }) => !service.includes('.'));

  const services = await givenServices(fixtures, { place: spot.place });

  // RFC 5031 says what the top level is only for its own URNs. Of any other, a sub-service will do.
  const listed = /^urn:service:/i.test(spot.service) ? services : services.map(topLevelOf);
  expect(listed, `the services where ${asked(spot)} is routed`).toContain(topLevelOf(spot.service));
});

check('list-by-location-has-only-the-children', ['list.by-location'], async (fixtures) => {
  const { place, service } = await givenServed(fixtures, isSubService);
  const parent = parentOf(service);

  const services = await givenServices(fixtures, { place, service: parent });

  const strays = services.filter((each) => each === parent || parentOf(each) !== parent);
  expect(strays, `listed services that are not directly below ${parent}`).toBeEmpty();
  if (service.includes('.')) expect(services, `the services below ${parent}`).toContain(service.toLowerCase());
});

check('list-by-location-depends-on-the-place', ['list.by-location'], async (fixtures) => {
  const { place, service } = await givenServed(fixtures, isSubService);
  const parent = service.includes('.') ? parentOf(service) : undefined;
  await givenList(fixtures, { place, service: parent });
  const atSea = await setUp('ask at sea', () => fixtures.ecrf.find({ service, place: OPEN_SEA }));
  if (atSea.mappings.length > 0) notApplicable(`the target offers ${service} everywhere, even on the open sea`);

  const reply = await fixtures.ecrf.list({ place: OPEN_SEA, service: parent });

  const { root } = await setUp('get an answer', () => answerIn(reply, 'listServicesByLocationResponse'));
  const services = root.textOf('lost:serviceList', LOST)?.toLowerCase().split(/\s+/) ?? [];
  expect(services, `the services on the open sea, where findService gets ${describe(atSea)}`).toLack(
    service.toLowerCase(),
  );
});
