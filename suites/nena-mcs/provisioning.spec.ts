import { expect } from '../harness/index.js';
import { answerIn, civicIn } from '../common/nena/conversion.js';
import { STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { msagIn, pidfLoOf, TO_MSAG, TO_PIDF_LO } from './client.js';
import { isAbout } from './given.js';
import { expectAddress, expectHeld, plain } from './judge.js';
import { check } from './suite.js';

check.with(TEST_FEATURES)('new-address-is-converted', ['provisioning.insert'], async ({ context, mcs, given }) => {
  const address = given.draft({});
  // A service that remembers its misses must forget this one.
  await mcs.send(TO_MSAG, pidfLoOf(address.civic));

  await given.planter.publish(address, given.roadOf(address));

  await context.eventually('a new address', async () => {
    const msag = await mcs.toMsag(address.civic);
    expectHeld(msag, { Add_Number: address.fields.Add_Number });
    expectAddress(await mcs.toCivic(msag.text), address.civic);
  });
});

check.with(TEST_FEATURES)('changed-msag-data-is-used', ['provisioning.update'], async ({ context, mcs, given }) => {
  const { civic } = await given.plantedOne();
  const LSt_Name = given.name('New').toUpperCase();

  await given.planter.publish(...given.sown.map((each) => ({ ...each, fields: { ...each.fields, LSt_Name } })));

  await context.eventually('a changed address', async () => expectHeld(await mcs.toMsag(civic), { LSt_Name }));
});

check.with(STAND_INS, TEST_FEATURES)(
  'deleted-street-is-not-converted',
  ['provisioning.delete'],
  async ({ context, mcs, given }) => {
    const address = await given.plantedOne();
    const { civic } = address;
    const msag = await given.msagOf(civic);

    await given.planter.remove(...given.sown);

    await context.eventually('a deleted address', async () => {
      // A service that forgives misspellings may now answer with another street.
      const there = await mcs.send(TO_MSAG, pidfLoOf(civic));
      if (there.status !== 200 || isAbout(msagIn(there), address)) expect(there, TO_MSAG.name).toHaveStatus('4xx', 307);
      const back = await mcs.send(TO_PIDF_LO, msag.text);
      if (back.status !== 200 || plain(civicIn(answerIn(back, TO_PIDF_LO)).RD) === plain(civic.RD))
        expect(back, TO_PIDF_LO.name).toHaveStatus('4xx', 307);
    });
  },
);
