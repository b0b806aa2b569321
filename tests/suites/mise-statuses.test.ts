/** What the MISE suites report when they cannot see whether the target obeys. */
import { describe, expect, it } from 'vitest';
import { readConfig } from '../../runner/config/file.js';
import { suite as publish } from '../../suites/mise-publish/suite.js';
import { suite as search } from '../../suites/mise-search/suite.js';
import { suite as security } from '../../suites/mise-security/suite.js';
import { tempFile } from '../support/folders.js';
import { runMise } from '../support/mise.js';
import { intercept, runningMock } from '../support/running-mock.js';
import { answering, scriptedServer } from '../support/servers.js';

const saying = (status: string, text: string) => ({ status, message: expect.stringContaining(text) });

async function refusing(pattern: RegExp, status: number, options = {}) {
  const mock = await runningMock('mise', options);
  intercept(mock, async (request, forward) =>
    pattern.test(request.url) ? new Response(null, { status }) : forward(request),
  );
  return mock;
}

describe("an entry's link to another origin", () => {
  it.each([
    [404, true, saying('fail', 'which answers 404')],
    [401, true, saying('untested', '--target')],
    [401, false, saying('fail', 'the link is plain HTTP')],
  ])('is followed without credentials: %i, from a target with http: %s', async (status, http, expected) => {
    const elsewhere = await scriptedServer(answering(status));
    const mock = await runningMock('mise', { http, publicUrl: elsewhere.url });

    const { results } = await runMise(search, mock, /entry-link-retrieves/, { url: mock.url });

    expect(results['entry-link-retrieves-the-record']).toMatchObject(expected);
    expect(elsewhere.seen.map(({ headers }) => headers.authorization ?? headers.cookie)).toEqual([undefined]);
  });
});

describe('mise-search', () => {
  it('does not vouch for every type when one is forbidden', async () => {
    const { results } = await runMise(
      search,
      await refusing(/search\/noa/, 403),
      /cover-every-type|out-of-other-feeds/,
    );

    expect(Object.values(results)).toMatchObject(Array(2).fill(saying('untested', 'credentials')));
  });

  it('does not take a 413 for a whole result', async () => {
    const mock = await runningMock('mise');
    intercept(mock, async (request, forward) => {
      const response = await forward(request);
      const entries = (await response.clone().text()).split('<entry').length - 1;
      return entries > 100 ? new Response(null, { status: 413 }) : response;
    });

    const { results } = await runMise(search, mock, /large-result/);

    expect(results['large-result-arrives-whole']).toMatchObject(saying('untested', 'options.resultLimit'));
  });
});

describe('the search for an expired position', () => {
  it.each([
    ['header', 404, 'not-applicable'],
    ['header', 403, 'untested'],
    ['header', 502, 'blocked'],
    ['header+recordset', 404, 'blocked'],
  ])('in the profile %s, after a %i, is %s', async (profile, answer, status) => {
    const mock = await refusing(/positSearch.*ulat/, answer, { profile });

    const { results } = await runMise(publish, mock, /in-no-position-search/, { timeouts: { deadlineMs: 500 } });

    expect(results['expired-record-is-in-no-position-search']).toMatchObject({ status });
  });
});

describe('mise-security', () => {
  it('names the setting that keeps a check from judging', async () => {
    const mock = await runningMock('mise', { profile: 'trust-fabric' });
    const { accounts } = readConfig(mock.configFile).targets[security.id]!;
    const fabric = await mock.instance.fetch(new Request(`${mock.url}/miseresources/TrustFabric.xml`));
    const options = { trustFabric: tempFile('fabric.xml', await fabric.text()) };

    const { results } = await runMise(
      security,
      mock,
      /fabric-is-public|consumer-cannot-publish|system-in-scope-guards-search/,
      {
        options,
        accounts: { unprivileged: accounts!.second },
      },
    );

    expect(results).toMatchObject({
      'fabric-is-public': saying('untested', 'options.trustFabric'),
      'consumer-cannot-publish': saying('untested', 'accounts.unprivileged'),
      'system-in-scope-guards-search': saying('untested', 'accounts.foreign'),
    });
  });

  it.each([
    [404, 'not-applicable'],
    [503, 'blocked'],
  ])("after a %i from the other edition's route, its check is %s", async (answer, status) => {
    const mock = await refusing(/positSearch/, answer, { profile: 'trust-fabric' });

    const { results } = await runMise(security, mock, /user-indicator-guards-track/, { timeouts: { deadlineMs: 500 } });

    expect(results['user-indicator-guards-track']).toMatchObject({ status });
  });

  it("does not take a gateway's error for a record that is kept back", async () => {
    const mock = await runningMock('mise', { profile: 'trust-fabric' });
    intercept(mock, async (request, forward) => {
      const response = await forward(request);
      return request.url.includes('/retrieve/') && !response.ok ? new Response(null, { status: 502 }) : response;
    });

    const { results } = await runMise(security, mock, /user-indicator-guards-retrieve/);

    expect(results['user-indicator-guards-retrieve']).toMatchObject(saying('blocked', '502'));
  });
});
