// A user's test, which msw.test.ts runs in a project with an msw of its own. It prints what it saw.
/* global console, fetch, process */
import { setupServer } from 'msw/node';
import { mockHandlers } from 'plumbline';

const [origin] = process.argv.slice(2);
const mise = await mockHandlers('mise', `${origin}/mise.v1`);
const s124 = await mockHandlers('s124', `${origin}/s124`);
const server = setupServer(...mise.handlers, ...s124.handlers);
server.listen({ onUnhandledRequest: 'bypass', onUnhandledFrame: 'bypass' });

const { headers, accounts } = s124.instance.targets().s124;
const status = async (path, init) => (await fetch(`${origin}${path}`, init)).status;
const cookieOf = async (init) =>
  (await fetch(`${origin}/s124/session/`, init)).headers.get('set-cookie')?.split(';')[0];
const [first, second] = [await cookieOf({ headers }), await cookieOf(accounts.second)];
const end = (identity, cookie) => status('/s124/session/', { method: 'DELETE', headers: { ...identity, ...cookie } });

const seen = {
  anonymous: await status('/mise.v1/publish/version'),
  root: await status('/s124?a=b'),
  oddPath: await status('/mise.v1/publish/pos/%E0%A4%A', { method: 'DELETE' }),
  beside: [await status('/mise.v1x/publish/version'), await status('/miseXv1/publish/version')],
  twoSessions: Boolean(first && second && first !== second),
  withNoCookie: await end(accounts.second.headers),
  withOwnCookie: await end(headers, { cookie: first }),
};
await status('/mise.v1/publish/pos', { method: 'PUT', body: 'a body' });
seen.body = mise.instance.journal.after().at(-1)?.body;
mise.instance.network.set({ resetEvery: 1 });
seen.reset = await status('/mise.v1/publish/version').catch(() => 'network error');

await server.close();
await Promise.all([mise.instance.close(), s124.instance.close()]);
console.log(JSON.stringify(seen));
