/** Every list is tried at the edges of its pages. A list may grow meanwhile, so it is read before and after. */
import { STAND_INS, SUBSCRIBERS } from '../common/nena/effects.js';
import { keyOf, lists, type List } from '../common/nena/si/client.js';
import { isGap, type Format, type Page, type Transaction } from '../common/nena/si/model.js';
import { expect, fail, notApplicable, setUp, statusMatches, type Effect } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { TWENTY_YEARS_IN_SECONDS } from './good-requests.js';
import { check } from './suite.js';

type AnyList = List<Transaction> | List<Format>;
type Keys = (string | undefined)[];

interface Sample {
  limit?: number;
  start?: number;
  page: Page<Transaction | Format>;
  /** The whole list, read after the page. */
  whole: Keys;
  /** Its length before the page was read. */
  atLeast: number;
}

/** A subscriber with some transactions on each of its lists, where the target lets it commit earlier ones. */
async function subscriberList(fixtures: Fixtures, kind: 'committed' | 'notCommitted'): Promise<AnyList> {
  const { si, subscribers, history } = fixtures;
  const { id } = await subscribers.add();
  const real = (await history()).filter((each) => !isGap(each));
  for (const transaction of real.slice(0, kind === 'committed' ? 3 : 1)) await si.commit(id, transaction.id);
  return lists.of(id, kind);
}

const subjects: Record<string, (fixtures: Fixtures) => Promise<AnyList>> = {
  transactions: ({ history }) => history(2).then(() => lists.transactions),
  since: async ({ si, history }) => {
    const first = (await history(2)).find((each) => !isGap(each));
    return lists.since(si.profile === 'prose' ? { transactionId: first?.id } : { timeLapse: TWENTY_YEARS_IN_SECONDS });
  },
  committed: (fixtures) => subscriberList(fixtures, 'committed'),
  'not-committed': (fixtures) => subscriberList(fixtures, 'notCommitted'),
  formats: () => Promise.resolve(lists.formats),
  codings: ({ si }) =>
    Promise.resolve(si.profile === 'prose' ? lists.codings : notApplicable('outside the profile openapi')),
};

const effects: Record<string, Effect[]> = {
  transactions: [STAND_INS],
  since: [STAND_INS],
  committed: [SUBSCRIBERS],
  'not-committed': [SUBSCRIBERS],
};

function wholeOf({ si }: Fixtures, list: AnyList): Promise<Keys> {
  return setUp('read the whole list', async () => (await si.all<Transaction | Format>(list)).map(keyOf));
}

async function samplesOf(fixtures: Fixtures, list: AnyList): Promise<Sample[]> {
  const atLeast = (await wholeOf(fixtures, list)).length;
  const starts = [...new Set([1, 2, atLeast - 1, atLeast])].filter(
    (start) => start >= 1 && start <= Math.max(atLeast, 1),
  );
  const limits = [...new Set([1, 2, atLeast - 1, atLeast, atLeast + 1])].filter((limit) => limit >= 1 && limit <= 1000);
  const pagings = [
    {},
    ...limits.map((limit) => ({ limit })),
    ...starts.flatMap((start) => [{ start }, { start, limit: 2 }]),
  ];
  const pages = [];
  for (const paging of pagings)
    pages.push({ ...paging, page: await fixtures.si.page<Transaction | Format>(list, paging) });
  const whole = await wholeOf(fixtures, list);
  return pages.map((each) => ({ ...each, whole, atLeast }));
}

function expectPage({ limit, start = 1, page, whole, atLeast }: Sample): void {
  const asked = `with start=${start}${limit ? ` and limit=${limit}` : ''}`;
  const keys = page.items.map(keyOf);
  if (keys.length > (limit ?? Infinity)) fail(`${asked}, the page has ${keys.length} items`);
  // A server may send fewer than were asked for, but not none.
  const length = Math.max(keys.length, start <= atLeast ? 1 : 0);
  expect(keys, `the items ${asked}`).toEqual(whole.slice(start - 1, start - 1 + length));
  expect(page.count, `count ${asked}`).toEqual(keys.length);
  const isTotal = (total: unknown): boolean => typeof total === 'number' && total >= atLeast && total <= whole.length;
  expect(page.totalCount, `totalCount ${asked}`).toSatisfy(isTotal, String(whole.length));
}

for (const [name, subject] of Object.entries(subjects)) {
  const listCheck = check.with(...(effects[name] ?? []));

  listCheck(
    `${name}-pages`,
    ['paging.limit', 'paging.start', 'paging.count', 'paging.total-count'],
    async (fixtures) => {
      for (const sample of await samplesOf(fixtures, await subject(fixtures))) expectPage(sample);
    },
  );

  listCheck(`${name}-past-the-end`, ['paging.past-the-end'], async (fixtures) => {
    const list = await subject(fixtures);
    const start = (await wholeOf(fixtures, list)).length + 1;

    if (statusMatches((await fixtures.si.ask<Transaction | Format>(list, { start })).status, '4xx')) return;
    const { items } = await fixtures.si.page<Transaction | Format>(list, { start });

    const added = (await wholeOf(fixtures, list)).slice(start - 1);
    expect(items.map(keyOf), `the items with start=${start}`).toEqual(added.slice(0, items.length));
  });
}
