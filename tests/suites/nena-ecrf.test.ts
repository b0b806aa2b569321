import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ALDER_FALLS, position, townFeature } from '../../fixtures/nena/plan.js';
import { writeGeoPackage } from '../../formats/geopackage/writer.js';
import { LOST, NO_RESPONDER } from '../../formats/lost/protocol.js';
import { standardLayer } from '../../formats/nena/layers.js';
import { readConfig } from '../../runner/config/file.js';
import { resolveTarget } from '../../runner/config/target.js';
import { directHook } from '../../runner/mock.js';
import { executeAll } from '../../runner/prove/trial.js';
import { probe } from '../../suites/harness/probe.js';
import { Session } from '../../suites/harness/session.js';
import { suites } from '../../suites/registry.js';
import { tempFolder } from '../support/folders.js';
import { intercept, runningMock } from '../support/running-mock.js';

const RESCUE = 'urn:emergency:service:responder.mountain_rescue';
const FOUR_LAYERS = ['ecrf-reads-only-the-four-layers'];
const GAP = 'point-in-a-gap-is-routed';
const OVERLAP = 'point-in-an-overlap-is-routed';
const NO_SERVICE = 'area-with-no-responder-is-not-implemented';
const ROUTES = 'every-boundary-takes-its-calls';
const GREATEST = 'shape-goes-to-its-greatest-overlap';
const FAULTS = ['ecrf-finds-nothing-in-a-gap', 'ecrf-fails-in-an-overlap', 'ecrf-no-responder-is-not-found'];
const all = (status) => ({ [GAP]: status, [OVERLAP]: status, [NO_SERVICE]: status });

/** Strips across the county: a gap between the first two, an overlap of the next two, and no responder far off. */
function rescuePackage() {
  const strips = [
    [0, 1.9, 'sip:a@rescue.example'],
    [2.1, 4.1, 'sip:b@rescue.example'],
    [3.9, 6, 'sip:c@rescue.example'],
  ];
  const unserved = [30, 32, NO_RESPONDER];
  const features = [...strips, unserved].map(([west, east, ServiceURI], index) => {
    const ring = [position(west, 0), position(east, 0), position(east, 5), position(west, 5), position(west, 0)];
    const contact = { Agency_ID: 'rescue.example', AVcard_URI: 'https://rescue.example/', DsplayName: 'Rescue' };
    const geometry = { type: 'MultiPolygon', coordinates: [[ring]] };
    const fields = { ...contact, ServiceURN: RESCUE, ServiceURI };
    return townFeature(ALDER_FALLS, 'ServiceBoundaryPolygon', `Rescue:${index}`, fields, geometry);
  });
  const path = join(tempFolder(), 'rescue.gpkg');
  writeGeoPackage(path, [{ layer: standardLayer('ServiceBoundaryPolygon'), features }]);
  return { name: 'rescue.gpkg', content: readFileSync(path) };
}

function point(east, more = {}) {
  const [longitude, latitude] = position(east, 2.5);
  return { longitude, latitude, service: RESCUE, ...more };
}

/** A hook after each call of which the next query finds nothing, as if the change were still on its way. */
function laggingHook(mock) {
  let isBehind = false;
  intercept(mock, async (request, forward) => {
    if (!isBehind) return forward(request);
    isBehind = false;
    return new Response(`<errors xmlns="${LOST.lost}" source="ecrf.example"><notFound/></errors>`);
  });
  return (action, argument) => directHook(mock.instance)(action, argument).finally(() => (isBehind = true));
}

/** Probes a mock and runs the named checks, or all. `blind` hides the SI from the suite. */
async function run({ only, options = {}, hook = undefined, rescue = false, blind = false, ...variants }) {
  const suite = await suites['nena-ecrf']();
  const mock = await runningMock('nena', { http: true, ...variants });
  if (rescue) await mock.instance.act('publish', rescuePackage());
  const { url, options: usual } = readConfig(mock.configFile).targets[suite.id];
  const addresses = [{ Latitude: 44.517, Longitude: -72.612 }];
  const target = resolveTarget(suite, {
    url,
    options: { ...(blind ? { addresses } : usual), ...options },
    timeouts: { deadlineMs: 300 },
  });
  const session = new Session({ runId: 'abc123', target, readOnly: false, hook: hook?.(mock) });
  onTestFinished(() => session.close());
  await probe(suite, session);
  const checks = (await suite.checks()).filter(({ id }) => !only || only.includes(id.split('/').at(-1)));
  const outcomes = await executeAll(checks, session);
  expect([...outcomes.flatMap(({ leftovers }) => leftovers), ...(await session.close())]).toEqual([]);
  const statuses = Object.fromEntries(outcomes.map(({ result }) => [result.id.split('/').at(-1), result.status]));
  return { statuses, facts: session.findings.facts };
}

const FLAWS = Object.keys(all(''));

describe('points from the settings', () => {
  const routes = [point(1, { uri: 'sip:a@rescue.example' }), point(3, { uri: 'sip:b@rescue.example' })];
  const options = { routes, gap: point(2), overlap: point(4), notImplemented: point(31) };
  const settings = { rescue: true, blind: true, options, only: [ROUTES, ...FLAWS] };

  it('pass a sound target', async () => {
    expect((await run(settings)).statuses).toEqual({ [ROUTES]: 'pass', ...all('pass') });
  });

  it('fail a faulty one', async () => {
    expect((await run({ ...settings, faults: FAULTS })).statuses).toEqual({ [ROUTES]: 'pass', ...all('fail') });
  });

  it('fail a route to another URI, and leave the rest untested', async () => {
    const wrong = { routes: [routes[0], point(3, { uri: 'sip:c@rescue.example' })] };

    expect((await run({ ...settings, options: wrong })).statuses).toEqual({ [ROUTES]: 'fail', ...all('untested') });
  });
});

describe('points from known data', () => {
  it('include its gaps, overlaps and areas with no responder', async () => {
    expect((await run({ rescue: true, only: FLAWS })).statuses).toEqual(all('pass'));
    expect((await run({ rescue: true, only: FLAWS, faults: FAULTS })).statuses).toEqual(all('fail'));
  });

  it('give shapes that show how a target routes an area, with no hook', async () => {
    const only = ['circle-centred-outside-is-routed', 'shape-goes-to-a-boundary-that-it-meets', GREATEST];
    const statuses = async (...faults) => (await run({ only, faults })).statuses;

    expect(Object.values(await statuses())).toEqual(['pass', 'pass', 'pass']);
    expect((await statuses('ecrf-routes-a-shape-by-its-centre'))[only[0]]).toBe('fail');
    expect((await statuses('ecrf-routes-an-arc-band-by-its-origin'))[only[1]]).toBe('fail');
    expect((await statuses('ecrf-takes-the-first-overlap'))[GREATEST]).toBe('warn');
  });

  it('include none where the data has none', async () => {
    expect((await run({ only: FLAWS })).statuses).toEqual(all('untested'));
  });
});

describe('what only the published i3 asks for', () => {
  it('warns of missing lists, and fails nothing', async () => {
    const { statuses } = await run({ faults: ['ecrf-has-no-list-services', 'ecrf-has-no-list-by-location'] });

    const lists = Object.entries(statuses).filter(([id]) => id.startsWith('list-'));
    expect(lists).toHaveLength(7);
    for (const [id, status] of lists) expect(status, id).toBe(id.endsWith('-offered') ? 'warn' : 'not-applicable');
  });

  it.each([
    [true, 'warn'],
    [false, 'not-applicable'],
    [undefined, 'untested'],
  ])('judges urn:emergency:service:sos when insideEsinet is %s', async (insideEsinet, status) => {
    const only = ['emergency-sos-reaches-the-psap'];

    const { statuses } = await run({ only, faults: ['ecrf-knows-only-the-public-sos'], options: { insideEsinet } });

    expect(Object.values(statuses)).toEqual([status]);
  });
});

describe('planted boundaries', () => {
  const hook = (mock) => directHook(mock.instance);
  const isAtSea = ({ site }) => site.centre[0] < -140;

  it('take the test service', async () => {
    const { statuses, facts } = await run({ hook, only: FLAWS, options: { testService: RESCUE } });

    expect([statuses, facts.site.service, isAtSea(facts)]).toEqual([all('pass'), RESCUE, false]);
  });

  it('refuse a test service that routes real calls', async () => {
    const options = { testService: 'urn:emergency:service:responder.fire' };

    await expect(run({ hook, options })).rejects.toThrow('routes real calls');
  });

  it('go into a standard layer only at sea', async () => {
    const { statuses, facts } = await run({ hook, only: FLAWS, options: { testLayer: 'EmsPolygon' } });

    expect([statuses, facts.site.layer, isAtSea(facts)]).toEqual([all('pass'), 'EmsPolygon', true]);
  });

  it('go to sea when the target reads only the four layers', async () => {
    const { statuses, facts } = await run({ hook, dialects: FOUR_LAYERS });

    expect(Object.entries(statuses).filter(([, status]) => status !== 'pass')).toEqual([]);
    expect(isAtSea(facts)).toBe(true);
  });

  it('show faults at sea, with no known data too', async () => {
    const { statuses } = await run({ hook, blind: true, only: FLAWS, dialects: FOUR_LAYERS, faults: FAULTS });

    expect(statuses).toEqual(all('fail'));
  });

  it('are waited for at sea, though the wait ashore ran out', async () => {
    expect((await run({ hook: laggingHook, only: FLAWS, dialects: FOUR_LAYERS })).statuses).toEqual(all('pass'));
  });

  it('stay ashore when the user names ServiceBoundaryPolygon', async () => {
    const options = { testLayer: 'ServiceBoundaryPolygon' };

    expect((await run({ hook, only: FLAWS, dialects: FOUR_LAYERS, options })).statuses).toEqual(all('untested'));
  });
});
