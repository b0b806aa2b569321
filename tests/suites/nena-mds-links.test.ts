import { expect, test } from 'vitest';
import { expectSuccess } from '../../suites/nena-mds/documents.js';
import { follow } from '../../suites/nena-mds/links.js';
import { judge } from '../support/harness.js';
import { answering, privatePki, scriptedServer } from '../support/servers.js';

/** Follows a link as if the target at `url` had given it. */
async function followed(url: string, link: string, tls?: object) {
  const { result } = await judge(
    (context) => follow(context, link, url, async (to) => expectSuccess(await context.http.get(new URL(to)))),
    { url, tls, headers: { 'X-Key': 'secret' } },
  );
  return `${result.status}: ${result.message}`;
}

test('a link to another origin is followed with no credentials', async () => {
  const [home, away] = [await scriptedServer(), await scriptedServer()];

  expect(await followed(home.url, `${away.url}/wfs`)).toBe('pass: ');
  expect(away.seen.map(({ url, headers }) => [url, headers['x-key']])).toEqual([['/wfs', undefined]]);
});

test('a dead link fails, wherever it leads', async () => {
  const home = await scriptedServer(answering(403));
  const missing = await scriptedServer(answering(404));
  const mute = await scriptedServer((request) => request.socket.destroy());

  for (const link of [missing.url, mute.url, '/wfs', 'urn:example:wfs'])
    expect(await followed(home.url, link)).toMatch(/^fail: the link .* is broken/);
});

test('another origin that asks for credentials, or is not trusted, names the setting', async () => {
  const { ca, server, client } = await privatePki();
  const home = await scriptedServer();
  const guarded = await scriptedServer(answering(401));
  const mutual = await scriptedServer(undefined, { ...server, rejectUnauthorized: true });

  expect(await followed(home.url, guarded.url)).toMatch(/^untested: .*--target/);
  expect(await followed(home.url, mutual.url, { ca, ...client })).toMatch(/^untested: .*--target/);
  expect(await followed(home.url, mutual.url)).toMatch(/^untested: .*--ca/);
});

test('behind TLS, an http:// link that does not work is broken, with no advice to use it', async () => {
  const { ca, server, client } = await privatePki();
  const home = await scriptedServer(undefined, server);
  const guarded = await scriptedServer(answering(401));

  for (const link of [home.url.replace('https:', 'http:'), guarded.url]) {
    const outcome = await followed(home.url, link, { ca, ...client });

    expect(outcome).toMatch(/^fail: the link .* is broken \(it says http:/);
    expect(outcome).not.toContain('--target');
  }
});
