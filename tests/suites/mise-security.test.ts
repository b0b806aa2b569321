import { describe, expect, it } from 'vitest';
import { readConfig } from '../../runner/config/file.js';
import { suite } from '../../suites/mise-security/suite.js';
import { shows } from '../../suites/mise-security/traces.js';
import { runMise } from '../support/mise.js';
import { intercept, runningMock } from '../support/running-mock.js';
import { scriptedServer } from '../support/servers.js';

const start = (options = {}) => runningMock('mise', { profile: 'trust-fabric', ...options });

const runWithFlags = (mock, names: RegExp, more = {}) => runMise(suite, mock, names, more);

const withoutFabric = (mock) =>
  intercept(mock, async (request, forward) =>
    /fabric/i.test(request.url) ? new Response(null, { status: 404 }) : forward(request),
  );

describe('mise-security with flags only', () => {
  it('finds the fabric and the entity id, and names the account that a check lacks', async () => {
    const names =
      /fabric-signature|stranger-cannot-log-in|members-name|(user|system)-nation-guards-kml|provider-cannot/;

    const { results } = await runWithFlags(await start(), names, { entityId: undefined });

    expect(results).toMatchObject({
      'fabric-signature-verifies': { status: 'pass' },
      'stranger-cannot-log-in': { status: 'pass' },
      'assertion-in-another-members-name': { status: 'pass' },
      'user-nation-guards-kml': { status: 'pass' },
      'system-nation-guards-kml': { status: 'untested', message: expect.stringContaining('accounts.foreign') },
      'provider-cannot-log-in': { status: 'untested', message: expect.stringContaining('accounts.publishOnly') },
    });
  });

  it('finds a leak when there is no fabric to read', async () => {
    const mock = await start({ faults: ['kml-is-unguarded'] });
    withoutFabric(mock);

    const { results } = await runWithFlags(mock, /fabric-root|user-indicator-guards-(kml|search)/);

    expect(results).toMatchObject({
      'fabric-root': { status: 'untested', message: expect.stringContaining('options.trustFabric') },
      'user-indicator-guards-search': { status: 'pass' },
      'user-indicator-guards-kml': { status: 'fail', message: expect.stringContaining('which is LEI for USA') },
    });
  });

  it('finds out by trying that a system holds only COI', async () => {
    const mock = await start();
    const { tls, entityId } = readConfig(mock.configFile).targets[suite.id]!.accounts!.unprivileged!;
    const { ca } = readConfig(mock.configFile).targets[suite.id]!.tls!;
    withoutFabric(mock);

    const { results } = await runWithFlags(mock, /login-starts|beyond-the-system/, { entityId, tls: { ca, ...tls } });

    expect(Object.values(results).map(({ status }) => status)).toEqual(['pass', 'pass']);
  });

  it('follows the edition in which search answers', async () => {
    const mock = await start({ profile: 'trust-fabric+recordset', dialects: ['recordset-has-no-retrieve'] });

    const { results, findings } = await runWithFlags(mock, /user-nation-guards-(retrieve|track)/);

    expect(findings?.profile).toBe('trust-fabric+recordset');
    expect(results['user-nation-guards-retrieve'].status).toBe('not-applicable');
    expect(results['user-nation-guards-track'].status).toBe('pass');
  });
});

describe('credentials of mise-security', () => {
  it('stay out of the evidence', async () => {
    const mock = await start();
    const secrets: string[] = [];
    intercept(mock, async (request, forward) => {
      const signature = /SignatureValue>([^<]+)/.exec(await request.clone().text())?.[1];
      const response = await forward(request);
      const key = /MISESession=(\w+)/.exec(response.headers.get('set-cookie') ?? '')?.[1];
      if (signature && key) secrets.push(signature, key);
      return response;
    });

    const evidence = JSON.stringify((await runWithFlags(mock, /logout-ends/)).outcomes);

    expect(evidence).toContain('saml:Assertion');
    expect(secrets).not.toEqual([]);
    expect(secrets.filter((secret) => evidence.includes(secret))).toEqual([]);
  });

  it('go to no login URL on another origin', async () => {
    const elsewhere = await scriptedServer();

    const run = runWithFlags(await start(), /login-starts/, { options: { loginUrl: elsewhere.url } });

    await expect(run).rejects.toThrow(/options.loginUrl must be on the target's origin/);
    expect(elsewhere.seen).toEqual([]);
  });

  it('do not follow a redirect from the login service', async () => {
    const [mock, elsewhere] = [await start(), await scriptedServer()];
    intercept(mock, async (request, forward) =>
      request.method === 'POST' ? Response.redirect(elsewhere.url, 307) : forward(request),
    );

    const { results } = await runWithFlags(mock, /login-starts/);

    expect(results['login-starts-a-session'].message).toContain('got 307');
    expect(elsewhere.seen).toEqual([]);
  });
});

describe('a trace of a record', () => {
  const values = { VesselName: 'PLBNAME', VesselMMSIText: '999123456' };
  const record = { type: 'pos', id: 'plb-1', values, positions: [{ lat: -48.5123, lng: -123.5321 }] };
  const shown = (query: string, text: string) =>
    shows({ url: new URL(`https://mise.example/?${query}`), text: () => text } as never, record as never);

  it.each([
    ['its id', 'VesselName=PLBNAME', '<id>plb-1</id>'],
    ['its name, when asked by id', 'recordid=plb-1', '<name>PLBNAME</name>'],
    ['its MMSI', 'recordid=plb-1', 'Forbidden: 999123456'],
    ['its rounded place in KML', 'VesselName=PLBNAME', '<coordinates>-123.532,-48.512,0</coordinates>'],
  ])('is %s', (_, query, text) => expect(shown(query, text)).toBe(true));

  it.each([
    ['the id that was asked for', 'recordid=plb-1', 'No record plb-1.'],
    ['the name that was asked for', 'VesselName=PLBNAME', '<link href="?VesselName=PLBNAME"/>'],
    ["a neighbour's place", 'VesselName=PLBNAME', '<gml:pos>-48.5023 -123.5221</gml:pos>'],
  ])('is not %s', (_, query, text) => expect(shown(query, text)).toBe(false));
});
