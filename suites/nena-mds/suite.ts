import { defineSuite, type Context } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { Given } from './given.js';
import { Placement } from './placement.js';
import { probe, type Facts } from './probe.js';
import { requirements } from './requirements.js';
import { routes } from './routes.js';
import { Wfs } from './wfs.js';
import { Wms } from './wms.js';

function fixtures(context: Context, facts: Facts): Fixtures {
  const { survey, known } = facts;
  const [wfs, wms] = [new Wfs(context, facts.wfs), new Wms(context, facts.wms)];
  const given = new Given(context, wfs, wms, survey, known);
  return { context, wfs, wms, survey, known, given, placement: new Placement(wfs, wms) };
}

export const { suite, check } = defineSuite({
  id: 'nena-mds',
  title: 'NENA i3 Mapping Data Service',
  document: 'NENA i3',
  mock: 'nena',
  profiles: ['i3'],
  module: import.meta.url,
  requirements,
  probe,
  fixtures,
  routes,
});
