import { defineSuite, type Context, type Findings } from '../harness/index.js';
import { findService, type Addressing } from '../common/nena/conversion.js';
import { learnData, type Known } from '../common/nena/known.js';
import { resourceRoute } from '../common/nena/resource-route.js';
import { MsagClient, pidfLoOf, TO_MSAG, TO_PIDF_LO } from './client.js';
import { Given } from './given.js';
import { requirements } from './requirements.js';

interface Facts {
  addressing: Addressing;
  known: Known;
}

export interface Fixtures {
  context: Context;
  mcs: MsagClient;
  given: Given;
}

const ANY_ADDRESS = { country: 'US', A1: 'VT', A3: 'Alder Falls', RD: 'Mill', STS: 'Street', HNO: '121' };

async function probe(context: Context): Promise<Findings<Facts>> {
  const addressing = await findService(context, TO_MSAG, pidfLoOf(ANY_ADDRESS));
  const known = await learnData(context);
  return { facts: { addressing, known }, notes: [known.note] };
}

function fixtures(context: Context, { addressing, known }: Facts): Fixtures {
  const mcs = new MsagClient(context, addressing);
  return { context, mcs, given: new Given(context, mcs, known) };
}

export const { suite, check } = defineSuite({
  id: 'nena-mcs',
  title: 'NENA i3 MSAG Conversion Service',
  document: 'NENA i3',
  mock: 'nena',
  profiles: ['i3'],
  module: import.meta.url,
  requirements,
  probe,
  fixtures,
  routes: [
    resourceRoute<Fixtures>('GET', 'Versions', ({ mcs }) => mcs.versions()),
    resourceRoute<Fixtures>('POST', TO_MSAG.name, async ({ mcs, given }) =>
      mcs.send(TO_MSAG, await given.goodPidfLo()),
    ),
    resourceRoute<Fixtures>('POST', TO_PIDF_LO.name, async ({ mcs, given }) =>
      mcs.send(TO_PIDF_LO, await given.goodMsag()),
    ),
  ],
});
