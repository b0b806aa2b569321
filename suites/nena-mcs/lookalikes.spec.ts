/** Addresses that differ in one thing, which a careless lookup takes for each other. */
import { TEST_FEATURES } from '../common/nena/effects.js';
import type { Address, Given } from './given.js';
import { expectAddress, expectHeld, labelOf, numberOf, plain, streetOf } from './judge.js';
import { check } from './suite.js';

/** Known ones that share a number and a street name, and that both the civic and the MSAG form tell apart. */
function knownLookalikes({ known }: Given): Address[] {
  const groups = new Map<string, Address[]>();
  for (const address of known.filter(({ fields }) => fields.LSt_Name && fields.MSAGComm)) {
    const key = plain(address.civic.HNO, address.civic.RD);
    groups.set(key, [...(groups.get(key) ?? []), address]);
  }
  const civicForm = ({ civic }: Address): string => plain(labelOf(civic), civic.A3);
  const msagForm = ({ fields }: Address): string =>
    plain(fields.AddNum_Suf, ...Object.values(streetOf(fields)), fields.MSAGComm);
  return [...groups.values()]
    .filter((group) => group.length > 1)
    .filter((group) => [civicForm, msagForm].every((form) => new Set(group.map(form)).size === group.length))
    .flat();
}

/** Each has the same number and street name. The last is in another MSAG community, and another town if one is known. */
function lookalikes(given: Given): Promise<Address[]> {
  const north = { St_PreDir: 'North', LSt_PreDir: 'N' };
  const [home] = given.known;
  const beside = given.known.find(({ civic }) => civic.A3 && home?.civic.A3 && civic.A3 !== home.civic.A3);
  return given.plantedOr(
    knownLookalikes(given),
    { fields: north },
    { fields: { St_PreDir: 'South', LSt_PreDir: 'S' } },
    { fields: { ...north, St_PosTyp: 'Avenue', LSt_Typ: 'AVE' } },
    { fields: { ...north, AddNum_Suf: 'Q' } },
    ...(beside ? [{ beside, fields: { ...north, MSAGComm: given.name('Far').toUpperCase() } }] : []),
  );
}

check.with(TEST_FEATURES)('lookalikes-to-msag', ['to-msag.right-record'], async ({ context, mcs, given }) => {
  const addresses = await lookalikes(given);

  for (const { civic, fields } of addresses) {
    // A known address may have an exception that we were not told of.
    const number = context.hasHook ? numberOf(fields) : {};
    expectHeld(await mcs.toMsag(civic), { ...number, ...streetOf(fields), MSAGComm: fields.MSAGComm });
  }
});

check.with(TEST_FEATURES)('lookalikes-to-pidf-lo', ['to-pidf-lo.right-record'], async ({ mcs, given }) => {
  const addresses = await lookalikes(given);

  for (const { civic } of addresses) expectAddress(await mcs.toCivic((await given.msagOf(civic)).text), civic);
});
