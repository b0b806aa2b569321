import { ROADS } from '../../formats/nena/layers.js';
import { metresApart } from '../../formats/geometry/distances.js';
import { PIDF, writePidfLo, type Location } from '../../formats/pidf-lo/index.js';
import { expectedRoadSide } from '../common/nena/civic.js';
import { expect, fail, notApplicable, statusMatches, untested, violationOf } from '../harness/index.js';
import { NO_SUCH_STREET } from '../common/nena/conversion-checks.js';
import { STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { featuresOf, unknown } from '../common/nena/known.js';
import { msagIn, pidfLoOf, TO_MSAG } from './client.js';
import { placeOf, type Address } from './given.js';
import { expectHeld, labelOf, numberOf, plain, streetOf } from './judge.js';
import { optionsOf } from './settings.js';
import { check, type Fixtures } from './suite.js';

const dataCheck = check.with(STAND_INS);

const SAMPLES = 6;
const NEAR_METRES = 100;
const ESN_NAMES = /^(esn|emergency.?service.?number)$/i;

/** An exception that we were not told of may change a known address's number, so only half or more is a fault. */
async function expectNumbers({ mcs }: Fixtures, addresses: Address[]): Promise<void> {
  const wrong: string[] = [];
  for (const { civic, fields } of addresses) {
    const msag = await mcs.toMsag(civic);
    const violation = await violationOf(() => expectHeld(msag, numberOf(fields)));
    if (violation) wrong.push(`${labelOf(civic)}: ${violation.message}`);
  }
  if (wrong.length * 2 >= addresses.length)
    fail(`${wrong.at(-1)} (so for ${wrong.length} of ${addresses.length}; name any exception in options.exceptions)`);
}

dataCheck('msag-is-xml', ['to-msag.xml'], async ({ mcs, given }) => {
  const { civic } = await given.address();

  const { root } = await mcs.convert(TO_MSAG, pidfLoOf(civic));

  expect(root.namespace, "the MSAG address's namespace").toDifferFrom(PIDF.pidf);
});

dataCheck('number-is-the-civic-one', ['to-msag.number'], async (fixtures) => {
  const addresses = await fixtures.given.addresses('an address', SAMPLES, ({ AddNum_Suf }) => !AddNum_Suf);

  await expectNumbers(fixtures, addresses);
});

check.with(TEST_FEATURES)('number-keeps-its-suffix', ['to-msag.number'], async (fixtures) => {
  const { context, given } = fixtures;
  // A suffix is just what an exception is likely to change, and a planted address has none.
  const addresses = context.hasHook
    ? [await given.plantedOne({ AddNum_Suf: 'Q' })]
    : await given.addresses('an address with a number suffix', SAMPLES, ({ AddNum_Suf }) => AddNum_Suf);

  await expectNumbers(fixtures, addresses);
});

dataCheck('street-is-the-legacy-one', ['to-msag.street'], async ({ mcs, given }) => {
  const telling = given.known.filter(
    ({ fields }) => fields.LSt_Name && plain(fields.LSt_Name) !== plain(fields.St_Name),
  );
  const others = await given.addresses('an address with a legacy street name', SAMPLES, ({ LSt_Name }) => LSt_Name);

  for (const { civic, fields } of [...telling.slice(0, 2), ...others])
    expectHeld(await mcs.toMsag(civic), streetOf(fields));
});

dataCheck('community-is-the-msag-one', ['to-msag.community'], async ({ mcs, given }) => {
  const addresses = await given.addresses('an address with an MSAG community', SAMPLES, ({ MSAGComm }) => MSAGComm);

  for (const { civic, fields } of addresses) expectHeld(await mcs.toMsag(civic), { MSAGComm: fields.MSAGComm });
});

check.with(TEST_FEATURES)('msag-data-is-used', ['to-msag.street', 'to-msag.community'], async ({ mcs, given }) => {
  const directions = { St_PreDir: 'Northwest', LSt_PreDir: 'NW', St_PosDir: 'Southeast', LSt_PosDir: 'SE' };
  const known = given.known.filter(
    ({ fields }) => fields.LSt_Name && fields.MSAGComm && (fields.LSt_PreDir ?? fields.LSt_PosDir),
  );

  for (const { civic, fields } of await given.plantedOr(known, { fields: directions }))
    expectHeld(await mcs.toMsag(civic), { ...streetOf(fields), MSAGComm: fields.MSAGComm });
});

dataCheck('esn-is-that-of-the-address', ['to-msag.esn'], async ({ context, given }) => {
  const { esnField } = optionsOf(context);
  const addresses = (await given.addresses('an address with an ESN', SAMPLES, ({ ESN }) => ESN)).filter(
    ({ fields }) => fields.ESN,
  );
  if (addresses.length === 0) unknown('an address with an ESN');

  let judged = 0;
  for (const { civic, fields } of addresses) {
    const msag = await given.msagOf(civic);
    const esns = msag.values.filter(({ name }) => (esnField ? name === esnField : ESN_NAMES.test(name)));
    for (const { value } of esns) expect(plain(value), `the ESN of ${labelOf(civic)}`).toEqual(plain(fields.ESN));
    const numbers = msag.values.map(({ value }) => value.trim()).filter((value) => /^\d{2,5}$/.test(value));
    if (esns.length > 0 || numbers.some((each) => plain(each) === plain(fields.ESN))) judged++;
    else if (!esnField) {
      const stray = numbers.find((each) => !Object.values(fields).some((value) => plain(value) === plain(each)));
      if (stray) untested(`cannot tell whether ${stray} in the MSAG address is its ESN: set options.esnField`);
    }
  }
  if (judged === 0) notApplicable('the MSAG addresses have no ESN');
});

check.with(TEST_FEATURES)('civic-street-stands-in', ['to-msag.falls-back'], async ({ mcs, given }) => {
  const { civic, fields } = await given.plantedOne({ LSt_Name: undefined, LSt_Typ: undefined });

  expectHeld(await mcs.toMsag(civic), { St_Name: fields.St_Name });
});

/** The same address in a form that must give what the plain form gives. */
function checkForm(name: string, documents: (address: Address) => string[]): void {
  dataCheck(name, ['to-msag.pidf-lo'], async ({ mcs, given }) => {
    const address = await given.address();
    const usual = await given.msagOf(address.civic);
    const { Add_Number, LSt_Name, St_Name, MSAGComm } = address.fields;
    const held = Object.entries({ Add_Number, LSt_Name, St_Name, MSAGComm }).filter(
      ([, each]) => each && usual.holds(each),
    );

    for (const document of documents(address)) expectHeld(await mcs.toMsag(document), Object.fromEntries(held));
  });
}

const pidfLo = (...locations: Location[]): string => writePidfLo({ locations });

checkForm('reads-a-device-and-a-person', ({ civic }) => [
  pidfLo({ holder: 'device', civic }),
  pidfLo({ holder: 'person', civic, method: 'Manual' }),
]);

checkForm('reads-a-compound-location', (address) => [
  pidfLo({ civic: address.civic, shape: { type: 'Circle', centre: placeOf(address), radius: 5 } }),
]);

checkForm('reads-any-prefixes', ({ civic }) => [
  pidfLoOf(civic).replace(/<civicAddress.*<\/civicAddress>/s, (address) =>
    address
      .replace(/<(\/?)(\w+)(?=[ >])/g, '\n  <$1x:$2')
      .replace(' xmlns=', ' xml:lang="en" xmlns:x=')
      .replace(/\n {2}<\//g, '</'),
  ),
]);

dataCheck('first-location-is-converted', ['to-msag.first-location'], async ({ mcs, given }) => {
  const { civic, fields } = await given.address();
  const usual = await given.msagOf(civic);
  const second = given.known.findLast((each) => !usual.holds(each.civic.HNO ?? ''))?.civic ?? {
    ...civic,
    RD: NO_SUCH_STREET,
  };
  const wanted = usual.holds(civic.HNO ?? '') ? numberOf(fields) : { LSt_Name: fields.LSt_Name };

  expectHeld(await mcs.toMsag(pidfLo({ civic }, { civic: second, holder: 'person' })), wanted);
  // RFC 5491 (section 3, rule 3) forbids two places in holders of one kind, so this one may be refused.
  const tuples = await mcs.send(TO_MSAG, pidfLo({ civic }, { civic: second }));
  if (!statusMatches(tuples.status, '4xx')) expectHeld(msagIn(tuples), wanted);
});

dataCheck('number-in-a-range', ['to-msag.ranges'], async ({ mcs, given }) => {
  const isTaken = (name: unknown, number: number): boolean =>
    given.known.some(({ fields }) => fields.St_Name === name && fields.Add_Number === number);
  const road =
    featuresOf(given.data, ROADS).find(({ fields: { St_Name, FromAddr_L, ToAddr_L, Parity_L, Valid_L } }) => {
      const isUsable = Parity_L !== 'Z' && Valid_L !== 'N' && Number(FromAddr_L) > 0 && FromAddr_L !== ToAddr_L;
      return isUsable && !isTaken(St_Name, Number(FromAddr_L));
    }) ?? unknown('a centre line with an unused number');
  const { FromAddr_L, MSAGComm_L, LSt_Name } = road.fields;
  await given.msagOf((await given.address()).civic);

  const reply = await mcs.send(TO_MSAG, pidfLoOf({ ...expectedRoadSide(road.fields, 'L'), HNO: String(FromAddr_L) }));

  if (reply.status === 468) notApplicable('the target converts only address points');
  expectHeld(msagIn(reply), { FromAddr_L, MSAGComm_L, LSt_Name });
});

dataCheck('geodetic-location', ['to-msag.geodetic'], async ({ mcs, given }) => {
  const address = await given.address();
  const centre = placeOf(address);
  const near = [address, ...given.known.filter((each) => metresApart(placeOf(each), centre) < NEAR_METRES)];
  await given.msagOf(address.civic);

  const reply = await mcs.send(TO_MSAG, pidfLo({ shape: { type: 'Point', centre } }));

  if (statusMatches(reply.status, '4xx')) notApplicable('the target converts only civic addresses');
  const msag = msagIn(reply);
  expect(msag.shown, 'the MSAG address').toSatisfy(
    () => near.some(({ fields }) => msag.holds(fields.LSt_Name ?? fields.St_Name ?? '')),
    `one on the street of ${labelOf(address.civic)}, or of a neighbour`,
  );
});
