import { describe, expect, test } from 'vitest';
import { GIS_PROBLEMS, isJCard, jCard, messageProblems } from '../../formats/nena/discrepancy.js';
import { readJson, tempFolder } from '../support/folders.js';
import { address, endpointFor, nenaMock, soon } from './nena-support.js';

const AGENCY = 'psap.example';
const CONTACT = jCard('Test', 'test@psap.example');

/** Requests go straight to the mock's function; only its callbacks use a socket. */
async function drMock(options = {}) {
  const nena = await nenaMock({ http: true, ...options });
  const { instance, configFile } = nena.mock;
  const root = readJson(configFile).targets['nena-dr'].url;
  const post = (path: string, body) =>
    instance.fetch(
      new Request(`${root}/v1/${path}`, {
        method: 'POST',
        body: typeof body === 'string' ? body : JSON.stringify(body),
      }),
    );
  return {
    ...nena,
    post,
    report: (id: string, resolutionUri: string, more = {}) =>
      post('Reports', {
        reportType: 'GisDiscrepancyReport',
        discrepancyReportId: id,
        discrepancyReportSubmitTimeStamp: '2030-01-01T00:00:00-05:00',
        reportingAgencyName: AGENCY,
        reportingContactJcard: CONTACT,
        problemSeverity: 'Minor',
        problem: 'OtherGis',
        resolutionUri,
        ...more,
      }),
    ask: (path: string, discrepancyReportId: string) =>
      instance.fetch(
        new Request(`${root}/v1/${path}?${new URLSearchParams({ agencyName: AGENCY, discrepancyReportId })}`),
      ),
    control: (action: string, value) =>
      instance.act(action, { name: 'it.json', content: Buffer.from(JSON.stringify(value)) }),
  };
}

const bodies = ({ deliveries }) => deliveries.map(({ body }) => JSON.parse(body));
const keyOf = (discrepancyReportId: string) => ({ agencyName: AGENCY, discrepancyReportId });

describe('a report that the mock receives', () => {
  test('is resolved by a change to the feature that it names, and by no other', async () => {
    const { target, act, report, ask } = await drMock();
    const endpoint = await endpointFor(target);
    await act('publish', [address(1), address(10)]);
    await report('a', endpoint.url, { detail: `Wrong side: ${address(1).properties.NGUID}.` });

    await act('delete', [address(10)]);
    expect((await ask('Resolutions', 'a')).status).toBe(475);
    await act('publish', [address(1, { Floor: '2' })]);

    expect((await ask('StatusUpdates', 'a')).status).toBe(474);
    const resolution = await (await ask('Resolutions', 'a')).json();
    expect(resolution).toMatchObject({ discrepancyReportId: 'a', resolution: 'DataCorrected' });
    await soon(() => expect(bodies(endpoint)).toEqual([resolution]));
  });

  test('keeps its refused callback across a restart', async () => {
    const data = tempFolder();
    const first = await drMock({ data });
    let status = 503;
    const endpoint = await endpointFor(first.target, () => status);
    await first.report('a', endpoint.url);
    await first.control('resolve', { ...keyOf('a'), resolution: 'OtherResponse' });
    await soon(() => expect(endpoint.deliveries.length).toBeGreaterThan(1));
    await first.mock.close();

    status = 200;
    const second = await drMock({ data });

    await soon(() => expect(endpoint.accepted()).toHaveLength(1));
    expect(await (await second.ask('Resolutions', 'a')).json()).toMatchObject({ resolution: 'OtherResponse' });
  });

  test("may have the published standard's spelling and a jCard array, but needs a time", async () => {
    const { target, report } = await drMock();
    const { url } = await endpointFor(target);
    const untimed = {
      discrepancyReportSubmitTimeStamp: undefined,
      reportType: 'GISDiscrepancyReport',
      problem: 'OtherGIS',
      reportingContactJcard: JSON.parse(CONTACT),
    };
    const statusAt = async (id: string, discrepancyReportSubmittalTimeStamp?: string) =>
      (await report(id, url, { ...untimed, discrepancyReportSubmittalTimeStamp })).status;

    expect([
      await statusAt('a', '2030-01-01T00:00:00-05:00'),
      await statusAt('b', 'noon'),
      await statusAt('c'),
    ]).toEqual([201, 454, 454]);
  });

  test('may be repeated, but its id is not given to another', async () => {
    const { target, report } = await drMock();
    const { url } = await endpointFor(target);

    const replies = [await report('a\0b', url), await report('a\0b', url), await report('a\0c', url)];
    const other = await report('a\0b', url, { problem: 'Gap' });

    expect([...replies, other].map(({ status }) => status)).toEqual([201, 201, 201, 454]);
  });

  test('beyond the limit displaces only one that is finished', async () => {
    const { target, report, ask, control } = await drMock({ limits: { reports: 2 } });
    const { url } = await endpointFor(target);
    for (const id of ['a', 'b']) await report(id, url);

    expect(await (await report('c', url)).text()).toMatch(/the limit reports/);
    await control('resolve', keyOf('b'));

    await soon(async () => expect((await report('c', url)).status).toBe(201));
    expect([(await ask('StatusUpdates', 'a')).status, (await ask('StatusUpdates', 'b')).status]).toEqual([200, 473]);
  });

  test('is refused with the cause when it is malformed', async () => {
    const { post } = await drMock();
    const causes = {
      '': /JSON/,
      null: /must be object/,
      '{}': /reportType/,
      [`${'['.repeat(1e5)}${']'.repeat(1e5)}`]: /JSON|object/,
    };

    for (const [body, cause] of Object.entries(causes)) {
      const reply = await post('Reports', body);
      expect([reply.status, await reply.text()]).toEqual([454, expect.stringMatching(cause)]);
    }
  });
});

describe('the guard', () => {
  /** 0.0.0.0 is not a loopback address, yet a connection to it would reach this test's own listener and be counted. */
  async function outsideEndpoint(target) {
    const { url, server } = await endpointFor(target);
    const outside = { url: url.replace('127.0.0.1', '0.0.0.0'), connections: 0 };
    server.on('connection', () => outside.connections++);
    return outside;
  }

  test('refuses a callback or a provider outside loopback, or without TLS', async () => {
    const { target, report, ask, control } = await drMock();
    const [outside, witness] = [await outsideEndpoint(target), await endpointFor(target)];

    const reply = await report('a', outside.url);

    expect([reply.status, await reply.text()]).toEqual([454, expect.stringContaining('--notify-host 0.0.0.0')]);
    expect((await report('a', witness.url.replace('https', 'http'))).status).toBe(454);
    expect((await ask('StatusUpdates', 'a')).status).toBe(473);
    await expect(control('provider', { agency: 'a.example', url: outside.url })).rejects.toThrow(/--notify-host/);
    expect(outside.connections).toBe(0);
  });

  test('makes no connection for a stored callback whose host is no longer allowed', async () => {
    const data = tempFolder();
    const first = await drMock({ data, notifyHosts: ['0.0.0.0'] });
    const [outside, witness] = [await outsideEndpoint(first.target), await endpointFor(first.target)];
    expect((await first.report('a', outside.url)).status).toBe(201);
    await first.report('b', witness.url);
    await first.mock.close();
    const { control } = await drMock({ data });

    for (const id of ['a', 'b']) await control('resolve', keyOf(id));

    await soon(() => expect(witness.deliveries).toHaveLength(1));
    expect(outside.connections).toBe(0);
  });
});

describe('a report that the mock sends', () => {
  const ours = (number: number, properties = {}) => address(number, { DiscrpAgID: 'GIS.example', ...properties });

  test.each([
    ['IncorrectDataType', [ours(1, { Country: 'Atlantis' })]],
    ['OmittedField', [ours(1), ours(2, { DiscrpAgID: '' })]],
    ['DuplicateAttribute', [ours(1), ours(1)]],
    ['BadGeometry', [{ ...ours(1), geometry: undefined }]],
  ])('tells the provider of %s, and takes one resolution from it', async (problem, features) => {
    const { target, act, control, post } = await drMock();
    const endpoint = await endpointFor(target);
    await control('provider', { agency: 'gis.example', url: endpoint.url });
    await expect(act('publish', [address(3, { Country: 'Of another provider' })])).rejects.toThrow(/Country/);

    await expect(act('publish', features)).rejects.toThrow(/SiteStructureAddressPoint/);

    await soon(() => expect(endpoint.deliveries).toHaveLength(1));
    const [sent] = bodies(endpoint);
    expect(await messageProblems('GisReport', sent)).toEqual([]);
    expect(sent).toMatchObject({ problem, detail: expect.stringContaining(features.at(-1).properties.NGUID) });
    const { discrepancyReportId, reportingAgencyName, problemService } = sent;
    const answer = async (respondingAgencyName: string, resolution: string) => {
      const responder = { respondingAgencyName, respondingContactJcard: CONTACT, responseTime: '2030-01-01T00:00:00Z' };
      const body = { ...responder, discrepancyReportId, reportingAgencyName, problemService, resolution };
      return (await post('Resolutions', body)).status;
    };
    expect([
      await answer('other.example', 'DataCorrected'),
      await answer('gis.example', 'DataCorrected'),
      await answer('gis.example', 'DataCorrected'),
      await answer('gis.example', 'NoDiscrepancy'),
    ]).toEqual([472, 201, 201, 474]);
  });
});

test('an action with a bad file names the cause', async () => {
  const { control } = await drMock();

  await expect(control('provider', { agency: 'a.example', uri: '' })).rejects.toThrow(
    /with agency, and optionally url/,
  );
  await expect(control('resolve', keyOf('none'))).rejects.toThrow(/no such report/);
  await expect(control('resolve', { ...keyOf('a'), resolution: 'Fixed' })).rejects.toThrow(/DataCorrected/);
});

test('the schema knows each GIS problem, and a contact must be a jCard', async () => {
  const refused = [];
  for (const problem of [...GIS_PROBLEMS, 'Other'])
    if ((await messageProblems('GisProblem', problem)).length) refused.push(problem);

  expect(refused).toEqual(['Other']);
  expect([CONTACT, '["vcard",[]]', '["vcard",["fn"]]', 'null', 'a@b.example'].filter(isJCard)).toEqual([CONTACT]);
});
