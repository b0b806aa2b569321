import { expect, untested } from '../harness/index.js';
import { checkOperation, NO_SUCH_NUMBER, NO_SUCH_STREET } from '../common/nena/conversion-checks.js';
import { STAND_INS } from '../common/nena/effects.js';
import { checkVersions } from '../common/nena/versions.js';
import { pidfLoOf, TO_MSAG, TO_PIDF_LO } from './client.js';
import { optionsOf, type McsOptions } from './settings.js';
import { check, type Fixtures } from './suite.js';

const optional =
  (name: keyof McsOptions & `${string}Address`) =>
  ({ context }: Fixtures): string | undefined => {
    const civic = optionsOf(context)[name];
    return civic && pidfLoOf(civic);
  };

checkOperation<Fixtures>(check.with(STAND_INS), {
  label: 'to-msag',
  operation: TO_MSAG,
  client: ({ mcs }) => mcs,
  good: ({ given }) => given.goodPidfLo(),
  absent: async ({ given }) =>
    pidfLoOf({ ...(await given.address()).civic, RD: NO_SUCH_STREET, HNO: String(NO_SUCH_NUMBER), HNC: undefined }),
  referred: ['referredAddress', optional('referredAddress')],
  unserved: ['unservedAddress', optional('unservedAddress')],
  lists454: true,
});

checkOperation<Fixtures>(check.with(STAND_INS), {
  label: 'to-pidf-lo',
  operation: TO_PIDF_LO,
  client: ({ mcs }) => mcs,
  good: ({ given }) => given.goodMsag(),
  async absent({ context, given }) {
    const { unknownMsag } = optionsOf(context);
    if (unknownMsag) return unknownMsag;
    const { civic, fields } = await given.address();
    const msag = await given.msagOf(civic);
    const nowhere = NO_SUCH_STREET.toUpperCase();
    // Every spelling goes, in case the address has the civic name beside the legacy one.
    const names = [fields.LSt_Name, fields.St_Name].filter(Boolean).map(String);
    const other = names.reduce((each, name) => each.substituted(name, nowhere) ?? each, msag);
    if (other === msag) untested("cannot find the street in the target's MSAG address: set options.unknownMsag");
    return (other.substituted(Number(civic.HNO), NO_SUCH_NUMBER) ?? other).text;
  },
  referred: ['referredMsag', ({ context }) => optionsOf(context).referredMsag],
  unserved: ['unservedMsag', ({ context }) => optionsOf(context).unservedMsag],
  lists454: true,
});

check.with(STAND_INS)('to-msag-finds-no-such-number', ['to-msag.unknown-number'], async ({ mcs, given }) => {
  const { civic } = await given.address();

  const reply = await mcs.send(TO_MSAG, pidfLoOf({ ...civic, HNO: String(NO_SUCH_NUMBER), HNC: undefined }));

  expect(reply).toHaveStatus(468, 307);
});

check.with(STAND_INS)('to-pidf-lo-finds-no-such-number', ['to-pidf-lo.unknown-number'], async ({ mcs, given }) => {
  const { civic } = await given.address();
  const msag = (await given.msagOf(civic)).substituted(Number(civic.HNO), NO_SUCH_NUMBER);
  if (!msag)
    return untested(
      "the house number is not in the target's MSAG address: if it has an exception, set options.exceptions",
    );

  expect(await mcs.send(TO_PIDF_LO, msag.text)).toHaveStatus(468, 307);
});

checkVersions<Fixtures>(check, ({ mcs }) => mcs.versions());
