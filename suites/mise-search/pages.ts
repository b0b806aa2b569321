/** Walks the pages of a recordset. */
import { expect, fail, quietly, untested, type Query, type Reply } from '../harness/index.js';
import type { Mise } from '../common/mise/client.js';
import { pageOf, parameterOf, RECORDSET, type Feed } from '../common/mise/feed.js';

export const PAGE_LIMIT = 250;
const MOST_PAGES = 120;

export async function hasMorePages(reply: Reply): Promise<boolean> {
  if (reply.status !== 200 || !reply.text().includes(RECORDSET)) return false;
  return (await quietly(() => pageOf(reply).next)) !== undefined;
}

/** The first page and all that follow it. An Atom feed is its own only page. */
export async function pagesFrom(mise: Mise, first: Feed): Promise<Feed[]> {
  const pages = [first];
  const followed = new Set<string>();
  for (let { next } = first; next; next = pages.at(-1)?.next) {
    if (followed.has(next.href)) fail(`the pages never end: nextQuery leads to ${next.href} again`);
    if (pages.length >= MOST_PAGES)
      untested(`the result has more than ${MOST_PAGES} pages: use a target with less data`);
    followed.add(next.href);
    const reply = await mise.follow(next);
    expect(reply, 'following nextQuery').toHaveStatus(200);
    pages.push(pageOf(reply));
  }
  return pages;
}

/** Whether a URL is this search of positions. A gateway may change the host and the path's prefix. */
export function echoes(url: URL, query: Query): boolean {
  const isSearch = /\/search\/(pos|track)\/?$/i.test(url.pathname);
  return isSearch && Object.entries(query).every(([name, value]) => parameterOf(url, name) === value);
}

export function expectTrueCount({ root, entries }: Feed, what = 'pageElements'): void {
  const declared = expect(root.attribute('pageElements')?.trim(), what).toBePresent();
  expect(/^\+?\d+$/.test(declared) ? Number(declared) : declared, what).toEqual(entries.length);
}
