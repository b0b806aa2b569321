import type { Civic } from '../../formats/pidf-lo/index.js';
import { defineSuite, type Context } from '../harness/index.js';
import { resourceRoute } from '../common/nena/resource-route.js';
import { GEOCODE, GeocodeService, pidfLo, REVERSE } from './client.js';
import { Given } from './given.js';
import { probe, type Facts } from './probe.js';
import { requirements } from './requirements.js';

export interface Point {
  Latitude: number;
  Longitude: number;
}

/** schemas/config/nena-gcs.schema.json describes each. */
interface Options {
  referredAddress?: Civic;
  unservedAddress?: Civic;
  referredPoint?: Point;
  unservedPoint?: Point;
}

export interface Fixtures extends Pick<Facts, 'holdings' | 'known' | 'lookalikes' | 'subjects'> {
  context: Context;
  gcs: GeocodeService;
  given: Given;
  options: Options;
}

function fixtures(context: Context, facts: Facts): Fixtures {
  const gcs = new GeocodeService(context, facts.addressing);
  const { holdings, known, lookalikes, subjects } = facts;
  return {
    context,
    gcs,
    given: new Given(context, gcs, facts),
    holdings,
    known,
    lookalikes,
    subjects,
    options: context.target.options,
  };
}

export const { suite, check } = defineSuite({
  id: 'nena-gcs',
  title: 'NENA i3 Geocode Service',
  document: 'NENA i3',
  mock: 'nena',
  profiles: ['i3'],
  module: import.meta.url,
  requirements,
  probe,
  fixtures,
  routes: [
    resourceRoute<Fixtures>('GET', 'Versions', ({ gcs }) => gcs.versions()),
    resourceRoute<Fixtures>('POST', GEOCODE.name, async ({ gcs, given }) => gcs.ask((await given.site()).civic)),
    resourceRoute<Fixtures>('POST', REVERSE.name, async ({ gcs, given }) =>
      gcs.send(REVERSE, pidfLo({ shape: { type: 'Point', centre: (await given.site()).at } })),
    ),
  ],
});
