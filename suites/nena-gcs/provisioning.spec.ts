import { metresApart } from '../../formats/geometry/distances.js';
import type { Shape } from '../../formats/pidf-lo/index.js';
import { centreOf } from './shapes.js';
import { expect, fail } from '../harness/index.js';
import { TEST_FEATURES } from '../common/nena/effects.js';
import { Planter } from '../common/nena/planter.js';
import { shapeIn } from './client.js';
import { siteOf, spoken } from './geography.js';
import { described, expectGeocoded, metresBetween } from './judge.js';
import { draftSite, streetName } from './scene.js';
import { check } from './suite.js';

check.with(TEST_FEATURES)(
  'follows-the-spatial-interface',
  ['provisioning.replicated'],
  async ({ context, gcs, given, holdings, known }) => {
    const { spare, model } = given.scene();
    const planter = new Planter(context, known);
    const first = draftSite(
      planter,
      spare[0],
      { Add_Number: 7, St_Name: streetName(context), St_PosTyp: 'Lane' },
      model,
    );
    const { civic } = siteOf(first);

    await planter.publish(first);
    // Until it has the address, a service that forgives misspellings may answer with another.
    const before = await context.eventually('a planted feature is geocoded', async () => {
      const shape = await gcs.geocode(civic);
      expectGeocoded(shape, siteOf(first), holdings);
      return shape;
    });

    const relocated = draftSite(
      planter,
      spare[1],
      { ...first.fields, DateUpdate: new Date(context.now()).toISOString() },
      model,
    );
    await planter.publish(relocated);
    const after = await context.eventually('a moved address is geocoded anew', async (): Promise<Shape> => {
      const shape = await gcs.geocode(civic);
      const [fromOld = 0, fromNew = 0] = spare.map((place) => metresApart(centreOf(shape), place));
      if (fromOld <= fromNew) fail(`${spoken(civic)} was moved, but is still ${described(shape)}`);
      expectGeocoded(shape, siteOf(relocated), holdings);
      return shape;
    });

    await planter.remove(relocated);
    await context.eventually('a deleted address is not geocoded', async () => {
      const reply = await gcs.ask(civic);
      const isAnother = reply.status === 200 && [before, after].every((old) => metresBetween(shapeIn(reply), old) > 1);
      if (!isAnother) expect(reply, 'an address that the hook deleted').toHaveStatus('4xx', 307);
    });
  },
);
