import { PIDF, type Location, type Shape } from '../../formats/pidf-lo/index.js';
import { expect, fail, setUp, statusMatches, untested, type Reply } from '../harness/index.js';
import { answerIn, expectLawfulPidfLo, type Answer, type Operation } from '../common/nena/conversion.js';
import { STAND_INS } from '../common/nena/effects.js';
import { addressIn, GEOCODE, pidfLo, REVERSE, shapeIn } from './client.js';
import { spoken, type Site } from './geography.js';
import { described, expectAddressFor, expectGeocoded, metresBetween } from './judge.js';
import { check, type Fixtures } from './suite.js';

const dataCheck = check.with(STAND_INS);

const pointOf = ({ at }: Site): Location => ({ shape: { type: 'Point', centre: at } });

const resultsIn = ({ root }: Answer, ...namespaces: string[]): number =>
  root.all('//gp:location-info/*', PIDF).filter(({ namespace }) => namespaces.includes(namespace)).length;

/** Both operations give the site for documents that are written in another way. */
async function expectUnderstood(
  { gcs, given, holdings }: Fixtures,
  write: (location: Location) => string,
): Promise<void> {
  const site = await given.site();
  expectGeocoded(shapeIn(await gcs.send(GEOCODE, write({ civic: site.civic }))), site, holdings);
  expectAddressFor(addressIn(await gcs.send(REVERSE, write(pointOf(site)))), site, holdings);
}

const converted = (reply: Reply, operation: Operation): Promise<Reply> =>
  setUp('convert a known location', () => {
    expect(reply, operation.name).toHaveStatus(200);
    return reply;
  });

dataCheck('geocode-gives-a-pidf-lo', ['geocode.pidf-lo'], async ({ context, gcs, given }) => {
  const reply = await converted(await gcs.ask((await given.site()).civic), GEOCODE);

  const answer = answerIn(reply, GEOCODE);
  expectLawfulPidfLo(context, answer);
  expect(resultsIn(answer, PIDF.gml, PIDF.gs), 'shapes of RFC 5491').toDifferFrom(0);
});

dataCheck('reverse-gives-a-pidf-lo', ['reverse.pidf-lo'], async ({ context, gcs, given }) => {
  const reply = await converted(await gcs.send(REVERSE, pidfLo(pointOf(await given.site()))), REVERSE);

  const answer = answerIn(reply, REVERSE);
  expectLawfulPidfLo(context, answer);
  expect(resultsIn(answer, PIDF.ca), `civic addresses in ${PIDF.ca}`).toDifferFrom(0);
});

/**
 * The first in the document is also the first by RFC 5491 (section 3, rule 8) when a tuple comes before a person or
 * another tuple. Rule 3 forbids two places in holders of one kind, so two tuples may be refused.
 */
async function firstOfTwo(
  { gcs }: Fixtures,
  operation: Operation,
  first: Location,
  second: Location,
): Promise<Answer[]> {
  const mixed = await gcs.convert(operation, pidfLo(first, { ...second, holder: 'person' }));
  const tuples = await gcs.send(operation, pidfLo(first, second));
  return statusMatches(tuples.status, '4xx') ? [mixed] : [mixed, answerIn(tuples, operation)];
}

dataCheck('first-address-is-converted', ['geocode.first-only'], async (fixtures) => {
  const { gcs, given } = fixtures;
  const alone = (site: Site): Promise<Site & { shape: Shape }> =>
    setUp('geocode a known address', async () => ({ ...site, shape: await gcs.geocode(site.civic) }));
  const pair = await given.pair();
  const [one, other] = [await alone(pair[0]), await alone(pair[1])];
  if (metresBetween(one.shape, other.shape) < 1)
    untested('needs two addresses that the target locates apart: set options.addresses');

  for (const [first, second] of [
    [one, other],
    [other, one],
  ] as const) {
    for (const answer of await firstOfTwo(fixtures, GEOCODE, { civic: first.civic }, { civic: second.civic })) {
      expect(resultsIn(answer, PIDF.gml, PIDF.gs), 'the number of shapes').toSatisfy((count) => count <= 1, 'one');
      const shape = shapeIn(answer.reply);
      if (metresBetween(shape, first.shape) > metresBetween(first.shape, second.shape) / 4)
        fail(
          `${spoken(first.civic)} alone gets ${described(first.shape)}, but before another address ${described(shape)}`,
          answer.reply,
        );
    }
  }
});

dataCheck('second-address-is-no-fallback', ['geocode.first-only'], async ({ gcs, given }) => {
  const [{ civic }, nowhere] = [await given.site(), await given.nowhere()];
  await converted(await gcs.ask(civic), GEOCODE);
  await setUp('find an address that is not converted', async () =>
    expect(await gcs.ask(nowhere), spoken(nowhere)).toHaveStatus('4xx', 307),
  );

  for (const holder of ['person', 'tuple'] as const) {
    const reply = await gcs.send(GEOCODE, pidfLo({ civic: nowhere }, { civic, holder }));

    expect(reply, `an unknown address, then a known one in a ${holder}`).toHaveStatus('4xx', 307);
  }
});

dataCheck('first-shape-is-converted', ['reverse.first-only'], async (fixtures) => {
  const { gcs, given } = fixtures;
  const [first, second] = await given.pair();
  const alone = await setUp('convert a known position', () => gcs.reverse({ type: 'Point', centre: first.at }));

  for (const { root, reply } of await firstOfTwo(fixtures, REVERSE, pointOf(first), pointOf(second))) {
    // One address may be given in several languages (RFC 5139, 3.5).
    const languages = root.all('//gp:location-info/ca:civicAddress', PIDF).map((each) => each.attribute('*:lang'));
    expect(languages.length - new Set(languages).size, 'the number of further addresses').toEqual(0);
    expect(spoken(addressIn(reply)), 'the address, against that of the first shape alone').toEqual(spoken(alone));
  }
});

for (const holder of ['device', 'person'] as const) {
  dataCheck(`location-in-a-${holder}`, ['input.holders'], (fixtures) =>
    expectUnderstood(fixtures, (location) => pidfLo({ ...location, holder })),
  );
}

dataCheck('prefixes-are-free', ['input.namespaces'], (fixtures) =>
  expectUnderstood(fixtures, (location) =>
    pidfLo(location)
      .replace(/(<\/?|xmlns:)(gp|gml)\b/g, '$1other-$2')
      .replace(/<civicAddress.*<\/civicAddress>/s, (address) =>
        address.replace(/<(\/?)(\w+[ >])/g, '<$1c:$2').replace('xmlns=', 'xmlns:c='),
      ),
  ),
);

dataCheck('extensions-are-ignored', ['input.extensions'], (fixtures) => {
  const extension = '<x:note xmlns:x="https://plumbline.example/extension">blue door</x:note>';

  return expectUnderstood(fixtures, (location) =>
    pidfLo(location).replace(/<\/civicAddress>|<\/gp:geopriv>/g, `${extension}$&`),
  );
});
