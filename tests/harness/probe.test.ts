import { expect, test } from 'vitest';
import { InputError } from '../../formats/errors.js';
import { probe } from '../../suites/harness/probe.js';
import { sessionFor, toySuite } from '../support/harness.js';
import { runningMock } from '../support/running-mock.js';
import { answering, privatePki, scriptedServer } from '../support/servers.js';

async function closedServer() {
  const server = await scriptedServer();
  await server.close();
  return server;
}

async function refusingProxy(status: string) {
  const proxy = await scriptedServer();
  proxy.server.on('connect', (_, socket) => socket.end(`HTTP/1.1 ${status}\r\nContent-Length: 0\r\n\r\n`));
  return { url: (await secureServer()).url, proxy: proxy.url };
}

const secureServer = async () => scriptedServer(undefined, (await privatePki()).server);
const swapped = ({ url }) => ({ url: url.replace(/^https?/, (scheme) => (scheme === 'http' ? 'https' : 'http')) });

test.each([
  [/connection refused by 127.0.0.1:\d+\. Check the URL/, closedServer],
  [/certificate of .* is not trusted.*--ca/, secureServer],
  [/credentials were refused: GET .* answered 401/, () => scriptedServer(answering(401))],
  [/everything answers 404/, () => scriptedServer(answering(404))],
  [/does not speak TLS\. Check the scheme/, async () => swapped(await scriptedServer())],
  [/connection closed.*Check the scheme/, async () => swapped(await secureServer())],
  [/wants HTTPS/, async () => swapped(await runningMock('mise'))],
  [/proxy.*407/, () => refusingProxy('407 Proxy Authentication Required')],
  [/proxy.*403/, () => refusingProxy('403 Forbidden')],
  [/proxy.*502/, () => refusingProxy('502 Bad Gateway')],
  [
    /no complete answer.*--timeout/,
    async () => ({ ...(await scriptedServer(() => {})), timeouts: { requestMs: 100 } }),
  ],
])('names the cause: %s', async (cause, setUp) => {
  const { url, proxy, timeouts } = await setUp();
  const error = await probe(toySuite().suite, sessionFor({ url, proxy, timeouts })).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(cause);
});

test("goes on after one odd answer, and takes the target's clock", async () => {
  const { url } = await scriptedServer((request, response) =>
    response.writeHead(request.url === '/a' ? 404 : 200, { Date: 'Fri, 01 Jan 2100 12:00:00 GMT' }).end(),
  );
  const session = sessionFor({ url });
  await probe(toySuite().suite, session);
  expect(new Date(Date.now() + session.clockSkewMs).toISOString()).toMatch(/^2100-01-01/);
});
