/**
 * The HTTP server suites through nginx. mise-security is not among them: its server has to see each caller's certificate,
 * which a proxy that ends TLS keeps from the mock.
 */
import { describe, expect, test } from 'vitest';
import { cliRun, selecting } from '../support/cli.js';
import { readText } from '../support/folders.js';
import { behindNginx, freePort, PUBLIC_PREFIX, type Gateway } from '../support/nginx.js';

type Result = { id: string; status: string; message: string };

async function runBehind(mock: string, gateway: Gateway, args: string[]) {
  const { configFile, accessLog } = await behindNginx(mock, gateway);
  const { code, results } = await cliRun([...args, '--config', configFile]);
  const having = (...statuses: string[]) =>
    (results.checks as Result[])
      .filter(({ status }) => statuses.includes(status))
      .map(({ id, message }) => (message ? `${id}: ${message}` : id));
  return { code, results, having, log: readText(accessLog) };
}

const ALARMS = ['fail', 'warn', 'blocked', 'error'];
const NENA = { clientCertificates: true };

describe('behind TLS, gzip and a rewritten prefix', () => {
  test.each<[string, string, Gateway]>([
    ['mise-publish mise-search', 'mise', {}],
    ['mise-search', 'mise', { mock: { profile: 'header+recordset' } }],
    ['s124', 's124', {}],
    ['nena-si', 'nena', NENA],
    ['nena-si1 nena-mds nena-gcs nena-mcs nena-ecrf nena-dr', 'nena', NENA],
  ])('no false alarm from %s', async (suites, mock, gateway) => {
    const { code, having, log } = await runBehind(mock, gateway, suites.split(' '));

    expect(having(...ALARMS)).toEqual([]);
    // Only a check of the server's own TLS or of its callers' certificates may lack something here.
    expect(having('untested').filter((each) => !/accounts\.|certificate|TLS/.test(each))).toEqual([]);
    for (const suite of suites.split(' ')) expect(having('pass')).toContainEqual(expect.stringContaining(`${suite}/`));
    expect(log).toMatch(/^200 gzip /m);
    expect(code).toBe(0);
  });
});

describe('a route that nginx closes for good and bad requests alike', () => {
  const closing = (request: string, status: number) => ({
    http: `map "$request_method $uri" $closed { "~^${request.replace(' ', ` ${PUBLIC_PREFIX}/`)}" 1; }`,
    server: `if ($closed) { return ${status}; }`,
  });

  test.each([
    [
      'PUT publish/',
      400,
      'mise',
      'mise-publish',
      ['publish-malformed-xml', 'publish-empty-body', 'publish-no-records'],
    ],
    ['DELETE publish/', 401, 'mise', 'mise-publish', ['delete-needs-credentials']],
    ['GET retrieve/', 404, 'mise', 'mise-search', ['retrieve-unknown-record', 'retrieve-without-recordid']],
  ])('passes nothing: %s answers %i', async (request, status, mock, suite, names) => {
    const only = selecting(...names.map((name) => `${suite}/${name}`));

    const { code, having } = await runBehind(mock, closing(request, status), [suite, ...only]);

    expect(having('blocked')).toEqual(names.map(() => expect.stringContaining('does not accept a good request')));
    expect(code).not.toBe(0);
  });
});

test('a rate limit with no Retry-After fails nothing', async () => {
  const gateway = {
    http: 'limit_req_zone $server_port zone=all:1m rate=10r/s; limit_req_status 429; limit_req_log_level info;',
    server: 'limit_req zone=all burst=2 nodelay;',
  };
  const only = selecting('mise-publish/delete-*', 'mise-publish/version-*');

  const { code, having, log } = await runBehind('mise', gateway, ['mise-publish', ...only]);

  expect(log).toMatch(/^429 /m);
  expect(having(...ALARMS, 'untested')).toEqual([]);
  expect(code).toBe(0);
});

describe('links that lead nowhere', () => {
  const advertising = async () => ({ mock: { publicUrl: `https://127.0.0.1:${await freePort()}${PUBLIC_PREFIX}` } });

  test('keep a map server from being conformant', async () => {
    const { code, having } = await runBehind('nena', { ...NENA, ...(await advertising()) }, ['nena-mds']);

    expect(having('fail')).toContainEqual(expect.stringMatching(/refused/));
    expect(having('not-applicable')).not.toContainEqual(expect.stringContaining('origin'));
    expect(code).toBe(1);
  });

  test('fail a MISE feed', async () => {
    const args = ['mise-search', ...selecting('mise-search/entry-link-*')];

    const { having } = await runBehind('mise', await advertising(), args);

    expect(having('fail')).toEqual([expect.stringMatching(/entry-link-retrieves-the-record: .*refused/)]);
  });
});
