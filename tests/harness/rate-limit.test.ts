import { expect, onTestFinished, test, vi } from 'vitest';
import { Context } from '../../suites/harness/context.js';
import { execute } from '../../suites/harness/execute.js';
import { expect as judgeReply, fail } from '../../suites/harness/index.js';
import { probe } from '../../suites/harness/probe.js';
import { Pacer } from '../../suites/harness/transport/pacer.js';
import { tempFolder } from '../support/folders.js';
import { judge, sessionFor, toySuite } from '../support/harness.js';
import { scriptedServer } from '../support/servers.js';

const timeouts = { rateLimitMs: 50 };
const limited = (headers = {}) =>
  scriptedServer((request, response) => response.writeHead(request.url === '/open' ? 200 : 429, headers).end());

test('a 429 with no Retry-After is tried again until it clears', async () => {
  const { url, seen } = await scriptedServer((_, response) => response.writeHead(seen.length < 4 ? 429 : 200).end());

  const { result } = await judge(async ({ http }) => judgeReply(await http.get('')).toHaveStatus(200), { url });

  expect([result.status, seen.length]).toEqual(['pass', 4]);
});

test.each([
  ['expects success', async ({ http }) => judgeReply(await http.get('')).toHaveStatus(200)],
  ['expects a refusal', async ({ http }) => judgeReply(await http.get('')).toHaveStatus('4xx')],
  ['swallows it and passes', ({ http }) => http.get('').catch(() => undefined)],
  ['swallows it and fails', ({ http }) => http.get('').catch(() => fail('no answer'))],
])('a 429 that will not clear blocks a check that %s', async (_, body) => {
  const { result } = await judge(body, { url: (await limited()).url, timeouts });

  expect(result).toMatchObject({ status: 'blocked', message: expect.stringContaining('--rate') });
});

test('a Retry-After beyond the limit is not waited for', async () => {
  const { url, seen } = await limited({ 'Retry-After': '3600' });

  const { result } = await judge(({ http }) => http.get(''), { url });

  expect([result.status, seen.length]).toEqual(['blocked', 1]);
});

test('a route whose limit did not clear is not waited for again, though others answer', async () => {
  const { url, seen } = await limited();
  const session = sessionFor({ url, timeouts });
  const { http } = new Context(session, 'toy/test');
  await expect(http.get('shut')).rejects.toThrow('rate limit');
  await http.get('open');
  seen.length = 0;

  await expect(http.get('shut')).rejects.toThrow('rate limit');

  expect(seen).toHaveLength(1);
});

test.each([
  ['no answer', () => true, ['blocked', 'blocked']],
  ['one answer of two', (path) => path === '/a', ['pass', 'blocked']],
])('a probe that gets %s through a limit lets no check fail', async (_, isLimited, statuses) => {
  const { url } = await scriptedServer((request, response) =>
    response.writeHead(isLimited(request.url) ? 429 : 200).end(),
  );
  const { suite, check } = toySuite();
  check('passes', ['must'], async () => undefined);
  check('fails', ['must'], async () => fail('a fact is missing'));
  const session = sessionFor({ url, timeouts });

  await probe(suite, session);

  const outcomes = await Promise.all((await suite.checks()).map((each) => execute(each, session)));
  expect(outcomes.map(({ result }) => result.status)).toEqual(statuses);
  expect(outcomes[1]!.result.message).toMatch(/first probe.*rate limit/);
});

test('pacers that share a folder never give out one slot twice', () => {
  vi.useFakeTimers({ now: 1_050_000 });
  onTestFinished(() => void vi.useRealTimers());
  const folder = tempFolder();
  const pacers = ['a', 'b'].map((path) => new Pacer({ url: `http://127.0.0.1:1/${path}/`, rate: 10 }, folder));

  const delays = [0, 1, 1, 0, 0, 1].map((index) => pacers[index]!.claim());

  expect(delays).toEqual([0, 105, 210, 315, 420, 525]);
});
