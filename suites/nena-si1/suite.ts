import { defineSuite, fail, quietly, type Context, type Findings } from '../harness/index.js';
import { Given } from './given.js';
import { observe, type Observed } from './observed.js';
import { fetchDocument, findFeed } from './pages.js';
import { requirements } from './requirements.js';
import { survey, type Survey } from './survey.js';

const DISCLAIMER =
  'This suite does not certify OGC 10-069r2 or Appendix B. We lack that document and those tables, so what rests on them can only warn.';

interface Facts {
  feedUrl: string;
  survey: Observed<Survey>;
}

export interface Fixtures {
  context: Context;
  feedUrl: string;
  given: Given;
  /** Fails with the first of the items, if there is one. The page that has it is fetched again as evidence. */
  expectNone: <Item extends object>(
    items: (Item & { url?: string })[],
    describe: (item: Item) => string,
  ) => Promise<void>;
}

async function probe(context: Context): Promise<Findings<Facts>> {
  const feedUrl = await findFeed(context);
  const notes = [DISCLAIMER];
  return { facts: { feedUrl, survey: await observe(() => survey(context, feedUrl, notes)) }, notes };
}

function fixtures(context: Context, facts: Facts): Fixtures {
  return {
    context,
    feedUrl: facts.feedUrl,
    given: new Given(context, facts.feedUrl, facts.survey),
    async expectNone([first, ...others], describe) {
      if (!first) return;
      const { url } = first;
      const page = url ? await quietly(() => fetchDocument(context, url)) : undefined;
      fail(`${describe(first)}${others.length > 0 ? ` (and at least ${others.length} more)` : ''}`, page);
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
