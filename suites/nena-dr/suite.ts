import { ADDRESSES } from '../../formats/nena/layers.js';
import { Planter } from '../common/nena/planter.js';
import { defineSuite, type Context } from '../harness/index.js';
import { DiscrepancyService, NOTICE } from './client.js';
import type { Fixtures } from './fixtures.js';
import { probe, type Facts } from './probe.js';
import { Reporter } from './reporter.js';
import { requirements } from './requirements.js';
import { routes } from './routes.js';

function fixtures(context: Context, { prefix, versions, agency, known }: Facts): Fixtures {
  const dr = new DiscrepancyService(context, prefix);
  const planter = new Planter(context, known);
  return {
    context,
    dr,
    versions,
    reporter: new Reporter(context, dr, agency),
    planter,
    testAddress(fields) {
      const [x = 0, y = 0] = planter.anchor;
      // A few metres off, so that the real address stays the nearest to its own place.
      const coordinates = [x - 0.00004, y - 0.00003];
      const address = { Add_Number: Number(`9${context.digits(5)}`), St_Name: 'Plumbline Report', Addtl_Loc: NOTICE };
      return planter.draft(ADDRESSES, { type: 'Point', coordinates }, { ...address, ...fields });
    },
  };
}

export const { suite, check } = defineSuite({
  id: 'nena-dr',
  title: 'NENA i3 GIS discrepancy reports',
  document: 'NENA i3 SIv2',
  mock: 'nena',
  profiles: ['i3'],
  module: import.meta.url,
  requirements,
  probe,
  fixtures,
  routes,
});
