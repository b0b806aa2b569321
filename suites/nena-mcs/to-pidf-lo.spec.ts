import { toXml, XmlElement } from '../../formats/xml/index.js';
import { Blocked, expect, setUp, untested, violationOf } from '../harness/index.js';
import { civicIn, expectLawfulPidfLo } from '../common/nena/conversion.js';
import { STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { unknown } from '../common/nena/known.js';
import { pidfLoOf, TO_MSAG, TO_PIDF_LO } from './client.js';
import { onSameStreet, PLANTED_NUMBER, type Address } from './given.js';
import { expectAddress, expectHeld, numberOf, plain, streetOf } from './judge.js';
import { Msag } from './msag.js';
import { optionsOf } from './settings.js';
import { check } from './suite.js';

const dataCheck = check.with(STAND_INS);

const SAMPLES = 6;
/** Fields that would contradict another house number. */
const TIED_TO_ONE_ADDRESS = /guid|latitude|longitude|coord|^(id|lat|lon|long|x|y)$/i;

dataCheck('pidf-lo-is-lawful', ['to-pidf-lo.valid'], async ({ context, mcs, given }) => {
  const msag = await given.msagOf((await given.address()).civic);

  const answer = await mcs.convert(TO_PIDF_LO, msag.text);

  civicIn(answer);
  expectLawfulPidfLo(context, answer);
});

dataCheck('known-addresses-come-back', ['to-pidf-lo.address'], async ({ context, mcs, given }) => {
  const { samples = [] } = optionsOf(context);
  for (const { msag, address } of samples) expectAddress(await mcs.toCivic(msag), address);
  if (samples.length > 0 && given.known.length === 0) return;
  const unusual = given.known.filter(({ civic }) => civic.HNS ?? /[^\w ]/.test(civic.RD ?? ''));

  for (const { civic } of [...(await given.addresses('an address', SAMPLES)), ...unusual.slice(-2)])
    expectAddress(await mcs.toCivic((await given.msagOf(civic)).text), civic);
});

check.with(TEST_FEATURES)('civic-names-are-restored', ['to-pidf-lo.address'], async ({ mcs, given }) => {
  const directions = { St_PreDir: 'North', LSt_PreDir: 'N', St_PosDir: 'East', LSt_PosDir: 'E' };
  const fields = { ...directions, St_Name: given.name('Pré'), AddNum_Suf: 'Q' };
  const known = given.known.filter(({ fields: own }) => own.LSt_Name && plain(own.LSt_Name) !== plain(own.St_Name));

  for (const { civic } of await given.plantedOr(known, { fields }))
    expectAddress(await mcs.toCivic((await given.msagOf(civic)).text), civic);
});

check.with(TEST_FEATURES)('address-that-it-never-gave', ['to-pidf-lo.address'], async ({ context, mcs, given }) => {
  const neighbourOf = (one: Address): Address | undefined =>
    given.known.find(
      ({ civic, fields }) =>
        onSameStreet(civic, one.civic) &&
        civic.HNO !== one.civic.HNO &&
        (Number(civic.HNO) - Number(one.civic.HNO)) % 2 === 0 &&
        ['AddNum_Pre', 'AddNum_Suf', 'MSAGComm', 'ESN', 'Post_Code'].every((name) => fields[name] === one.fields[name]),
    );
  const known = context.hasHook ? undefined : given.known.findLast(neighbourOf);
  const [first, second] = context.hasHook
    ? await given.planted({}, { fields: { Add_Number: PLANTED_NUMBER + 6 } })
    : [known, known && neighbourOf(known)];
  if (!first || !second) return unknown('two addresses on one side of a street');
  const own = await given.msagOf(first.civic);
  const msag = own.substituted(Number(first.civic.HNO), Number(second.civic.HNO));
  // Known neighbours may lie in different MSAG ranges.
  const isTied = own.named(TIED_TO_ONE_ADDRESS).length > 0 || (known && own.named(/range|low|high/i).length > 0);
  if (!msag || isTied) {
    const { samples = [] } = optionsOf(context);
    if (samples.length === 0)
      untested("the target's MSAG address cannot be made into its neighbour's: set options.samples");
    for (const sample of samples) expectAddress(await mcs.toCivic(sample.msag), sample.address);
    return;
  }

  const violation = await violationOf(async () => expectAddress(await mcs.toCivic(msag.text), second.civic));

  if (violation && known && !(await given.msagOf(second.civic)).holds(second.civic.HNO ?? ''))
    untested('the neighbour has a street-number exception: name it in options.exceptions');
  if (violation) throw violation;
});

check.with(TEST_FEATURES)('markup-in-a-name', ['to-msag.xml', 'to-pidf-lo.valid'], async ({ context, mcs, given }) => {
  const name = `${given.name('Salt')} & O'Neil`;
  const known = given.known.filter(({ civic }) => /[&<]/.test(civic.RD ?? ''));
  const [address] = await given.plantedOr(known, { fields: { St_Name: name, LSt_Name: name.toUpperCase() } });
  const { civic, fields } = address as Address;

  const { text } = await mcs.convert(TO_MSAG, pidfLoOf(civic));
  const answer = await mcs.convert(TO_PIDF_LO, text);

  expectHeld(new Msag(text), { LSt_Name: fields.LSt_Name });
  expectLawfulPidfLo(context, answer);
  expectAddress(civicIn(answer), civic);
});

/** The same document with a comment, and with the first letter of each value as a character reference. */
function respelt(node: XmlElement): XmlElement {
  const children = node.children.flatMap((child): XmlElement['children'] => {
    if (child instanceof XmlElement) return [respelt(child)];
    if (typeof child !== 'string') return [child];
    const at = child.search(/[A-Z]/i);
    return at < 0 ? [child] : [child.slice(0, at), { verbatim: `&#${child.charCodeAt(at)};` }, child.slice(at + 1)];
  });
  return node.with({ children });
}

dataCheck('msag-is-read-as-xml', ['to-pidf-lo.xml'], async ({ mcs, given }) => {
  const { xml, text } = await given.msagOf((await given.address()).civic);
  if (!xml) throw new Blocked("the target's own MSAG address is not XML, which msag-is-xml reports");
  const usual = await setUp('convert an MSAG address', () => mcs.toCivic(text));

  const civic = await mcs.toCivic(`<?xml version="1.0"?>\n<!-- From a gateway. -->\n${toXml(respelt(xml))}\n`);

  expect(civic, 'the civic address').toEqual(usual);
});

dataCheck('round-trip-is-stable', ['round-trip.stable'], async ({ mcs, given }) => {
  const { civic, fields } = await given.address();
  const first = await given.msagOf(civic);
  const { text } = await setUp('convert an MSAG address', () => mcs.convert(TO_PIDF_LO, first.text));
  const values = Object.entries({
    ...numberOf(fields),
    ...streetOf(fields),
    MSAGComm: fields.MSAGComm,
    ESN: fields.ESN,
  });

  const second = await mcs.toMsag(text);

  expectHeld(second, Object.fromEntries(values.filter(([, value]) => value && first.holds(value))));
});
