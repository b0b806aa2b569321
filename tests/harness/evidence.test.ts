import fc from 'fast-check';
import { parse } from 'shell-quote';
import { expect, test } from 'vitest';
import { expect as demand } from '../../suites/harness/index.js';
import { shellQuote } from '../../suites/harness/transport/curl.js';
import { clientFor, judge } from '../support/harness.js';
import { answering, scriptedServer } from '../support/servers.js';

const PASSWORD = 'hunter<&>"two';
const TOKEN = btoa(`me:${PASSWORD}`);
const headers = { Authorization: `Basic ${TOKEN}`, 'X-Key': 'key-0123456789' };

test('a secret is removed in whichever spelling the target echoes it', async () => {
  const echo = [TOKEN, PASSWORD, encodeURIComponent(PASSWORD), JSON.stringify(PASSWORD), 'key-0123456789'];
  const escaped = ['hunter&lt;&amp;&gt;"two', 'hunter&lt;&amp;&gt;&quot;two'];
  const body = [...echo, ...escaped, 'cookie-value'].join(' ');
  const { url } = await scriptedServer(answering(500, { 'Set-Cookie': 'id=cookie-value', 'X-Echo': TOKEN }, body));
  const outcome = await judge(async ({ http }) => demand(await http.get('')).toHaveStatus(200), { url, headers });
  expect(outcome.result.message).toContain('got 500 ([redacted] [redacted]');
  expect(JSON.stringify(outcome)).not.toMatch(new RegExp(`hunter|key-0123|cookie-value|${TOKEN.slice(0, 12)}`));
});

test('a message that cuts a secret short keeps no part of it', async () => {
  const text = `${'.'.repeat(288)}key-0123456789`;
  const { result } = await judge(() => demand(text, 'the title').toEqual('x'), { headers });
  expect(result.message).not.toContain('key-0123');
});

test("a target's control characters cannot steer a terminal", async () => {
  const { url } = await scriptedServer(answering(500, {}, '\x1b[2Jgone'));
  const { result } = await judge(async ({ http }) => demand(await http.get('')).toHaveStatus(200), { url });
  expect(result.message).toBe('expected 200, got 500 (\\u001b[2Jgone)');
});

test('a shell reads each quoted word back as it was', () => {
  const word = fc.string({ unit: fc.constantFrom(...`a '"$\`\\;&|*?#~(){}<>é\n`) });
  fc.assert(
    fc.property(word, (text) => void expect(parse(`curl ${shellQuote(text)}`)).toEqual(['curl', text])),
    { seed: 1, numRuns: 300 },
  );
});

test('a curl line has a short body inline, and a long one in a file', async () => {
  const { url } = await scriptedServer();
  const client = clientFor({ url, headers: { Authorization: 'Bearer abcdefgh' } });
  const curlOf = async (body: string) => (await client.send({ method: 'PUT', url: 'x?a[]=1&b', body })).exchange.curl;
  const line = (data: string) => `curl -X PUT -H 'Authorization: [redacted]' ${data} --globoff '${url}/x?a[]=1&b'`;
  expect(await curlOf("@it's")).toBe(line(`--data-raw '@it'\\''s'`));
  expect(await curlOf('two\nlines')).toBe(line('--data-binary @evidence/toy/test/request-2.txt'));
});
