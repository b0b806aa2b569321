import { expect, test } from 'vitest';
import { execute } from '../../suites/harness/execute.js';
import { expect as judge, route } from '../../suites/harness/index.js';
import { sessionFor, toySuite } from '../support/harness.js';
import { scriptedServer } from '../support/servers.js';

const routes = [
  route('GET', 'items', ({ http }) => http.get('items/good')),
  {
    ...route('POST', 'search', ({ http }) => http.send({ method: 'POST', url: 'search/good' })),
    accepts: (reply) => reply.text() === 'found',
  },
];

/** `answers` gives the status and body by path; any other path is answered 404. */
async function run(answers, body) {
  const { url, seen } = await scriptedServer((request, response) => {
    const [status, text] = answers[request.url] ?? [404];
    response.writeHead(status).end(text);
  });
  const { suite, check } = toySuite(routes);
  check('test', ['must'], body);
  const { result } = await execute((await suite.checks())[0]!, sessionFor({ url }));
  return { ...result, paths: seen.map((each) => each.url) };
}

const badItemIsRefused = async ({ http }) => judge(await http.get('items/bad')).toHaveStatus(400);

test('a refusal passes beside an accepted twin', async () => {
  expect(await run({ '/items/bad': [400], '/items/good': [200] }, badItemIsRefused)).toMatchObject({
    status: 'pass',
    paths: ['/items/bad', '/items/good'],
  });
});

test.each([400, 403])('a route that answers %i to everything blocks the check', async (status) => {
  const result = await run({ '/items/bad': [status], '/items/good': [status, 'closed'] }, badItemIsRefused);

  expect(result).toMatchObject({ status: 'blocked', message: expect.stringContaining(`(${status} closed)`) });
  expect(result.curl).toContain('items/good');
});

test('the wrong refusal fails on an open route, and so does the refusal of a good request', async () => {
  const goodItemIsServed = async ({ http }) => judge(await http.get('items/good')).toHaveStatus(200);

  expect((await run({ '/items/bad': [403], '/items/good': [200] }, badItemIsRefused)).status).toBe('fail');
  expect((await run({ '/items/good': [403] }, goodItemIsServed)).status).toBe('fail');
});

test('a check that has its own twin sends no other', async () => {
  const result = await run({ '/items/bad': [400], '/items/own': [200] }, async (context) => {
    await context.http.get('items/own');
    await badItemIsRefused(context);
  });

  expect(result).toMatchObject({ status: 'pass', paths: ['/items/own', '/items/bad'] });
});

test('a request that another route accepted is no twin, and a refusal may have status 200', async () => {
  const answers = { '/items/good': [200], '/search/bad': [200, 'error'], '/search/good': [200, 'error'] };

  const result = await run(answers, async ({ http }) => {
    await http.get('items/good');
    await http.send({ method: 'POST', url: 'search/bad' });
  });

  expect(result.status).toBe('blocked');
});

test('a wrong method needs its path to be open, and an unknown path needs any route to be', async () => {
  const wrongMethod = async ({ http }) => void (await http.send({ method: 'DELETE', url: 'search' }));
  const unknownPath = async ({ http }) => void (await http.get('nowhere'));

  expect((await run({ '/items/good': [200] }, wrongMethod)).status).toBe('blocked');
  expect((await run({ '/search/good': [200, 'found'] }, wrongMethod)).status).toBe('pass');
  expect((await run({}, unknownPath)).status).toBe('blocked');
  expect((await run({ '/items/good': [200] }, unknownPath)).status).toBe('pass');
});

test('a request with another method at the same path is no twin', async () => {
  const result = await run({ '/items/own': [200] }, async ({ http }) => {
    await http.send({ method: 'DELETE', url: 'items/own' });
    judge(await http.get('items/gone')).toHaveStatus(404);
  });

  expect(result.status).toBe('blocked');
});
