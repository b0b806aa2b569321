import { expect, test } from 'vitest';
import { Blocked, Untested } from '../../suites/harness/index.js';
import { readHistory, requireWholeFeed } from '../../suites/nena-si1/history.js';
import { contextFor } from '../support/context.js';
import { answering, scriptedServer } from '../support/servers.js';

const page = (inner = '') => `<feed xmlns="http://www.w3.org/2005/Atom">${inner}</feed>`;

/** Reads a feed whose second page is at another origin, which answers with that status. */
async function readAcrossOrigins(status: number) {
  const other = await scriptedServer(answering(status, {}, page()));
  const { url } = await scriptedServer(answering(200, {}, page(`<link rel="next" href="${other.url}"/>`)));
  const history = await readHistory(contextFor({ url, headers: { 'X-Key': 'secret' } }), url);
  return { history, credentials: other.seen.map(({ headers }) => headers['x-key']) };
}

test('a page at another origin is read, without credentials', async () => {
  const { history, credentials } = await readAcrossOrigins(200);

  expect(history).toMatchObject({ isWhole: true, pages: { length: 2 } });
  expect(credentials).toEqual([undefined]);
});

test('a link to another origin that leads nowhere is broken', async () => {
  const { history } = await readAcrossOrigins(404);

  expect(history.brokenLink?.message).toContain('404');
  expect(() => requireWholeFeed(history)).toThrow(Blocked);
});

test('another origin that wants credentials is no defect', async () => {
  const { history } = await readAcrossOrigins(401);

  expect(history.brokenLink).toBeUndefined();
  expect(() => requireWholeFeed(history)).toThrow(Untested);
});
