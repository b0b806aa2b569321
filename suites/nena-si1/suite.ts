import { defineSuite, type Context, type Findings } from '../harness/index.js';
import { causesIfAllowed } from '../common/nena/effects.js';
import { expectSound } from './outcomes.js';
import { fetchDocument, findFeed } from './pages.js';
import { requirements } from './requirements.js';
import { effectBehind, survey, type Survey, type Topic } from './survey.js';

const DISCLAIMER =
  'This suite does not certify OGC 10-069r2 or Appendix B. We lack that document and those tables, so what rests on them can only warn.';

interface Facts extends Survey {
  feedUrl: string;
}

export interface Fixtures {
  context: Context;
  feedUrl: string;
  /** Ends the check with what the probe's survey found on a topic. */
  expectSound(topic: Topic): Promise<void>;
}

async function probe(context: Context): Promise<Findings<Facts>> {
  const feedUrl = await findFeed(context);
  const notes = [DISCLAIMER];
  return { facts: { feedUrl, ...(await survey(context, feedUrl, notes)) }, notes };
}

function fixtures(context: Context, { feedUrl, outcomes, setback }: Facts): Fixtures {
  return {
    context,
    feedUrl,
    expectSound(topic) {
      const effect = effectBehind(topic);
      if (effect) causesIfAllowed(context, effect);
      return expectSound(
        context,
        outcomes[topic] ?? setback ?? { ended: 'blocked', reason: 'could not survey the feed' },
      );
    },
  };
}

export const { suite, check } = defineSuite({
  id: 'nena-si1',
  title: 'NENA i3 Spatial Interface, the Atom replication feed',
  document: 'NENA i3',
  mock: 'nena',
  profiles: ['i3'],
  module: import.meta.url,
  requirements,
  probe,
  fixtures,
  routes: [
    {
      name: 'GET of the feed',
      matches: ({ method, url }, { feedUrl }) => method === 'GET' && url.href === feedUrl,
      twin: ({ context, feedUrl }) => fetchDocument(context, feedUrl),
    },
  ],
});
