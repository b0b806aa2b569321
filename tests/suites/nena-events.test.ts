/** What nena-events reports where the text leaves a choice that it cannot read without a setting. */
import { expect, test } from 'vitest';
import { withHeaders } from '../../formats/sip/index.js';
import { CLASSES, inFindings, inReport } from '../../mocks/nena/events/alterations.js';
import { SipRefusal } from '../../mocks/nena/events/reference/model.js';
import { readConfig } from '../../runner/config/file.js';
import { resolveTarget } from '../../runner/config/target.js';
import { directHook } from '../../runner/mock.js';
import { execute } from '../../suites/harness/execute.js';
import { probe } from '../../suites/harness/probe.js';
import { Session } from '../../suites/harness/session.js';
import { suite } from '../../suites/nena-events/suite.js';
import { runningMock } from '../support/running-mock.js';

/** The status and message of one check, against the mock with some parts replaced. */
async function judged(name: string, alter, options = {}) {
  const { instance, configFile } = await runningMock('nena', { http: true });
  instance.context.parts.change([{ classes: CLASSES, alter }]);
  const target = resolveTarget(suite, readConfig(configFile).targets[suite.id], { options });
  const session = new Session({ runId: 'abc123', target, readOnly: false, hook: directHook(instance) });
  await probe(suite, session);
  const check = (await suite.checks()).find(({ id }) => id === `nena-events/${name}`);
  const { result } = await execute(check!, session);
  await session.close();
  return `${result.status}: ${result.message}`;
}

test('layers that are given as codes need options.layerNames', async () => {
  const codes = { PsapPolygon: 1, PolicePolygon: 2, FirePolygon: 3, EmsPolygon: 4 };
  const coded = inReport((body, { layers }) => ({ ...body, layer: layers.map((name) => codes[name]) }));
  const withNames = (layerNames?: object) =>
    judged('reports-name-the-flawed-layers', coded, layerNames && { layerNames });

  expect(await withNames()).toMatch(/^untested: .*options\.layerNames/);
  expect(await withNames({ 3: 'FirePolygon', 4: 'EmsPolygon' })).toBe('pass: ');
  expect(await withNames({ 3: 'FirePolygon', 4: 'PolicePolygon' })).toMatch(/^fail/);
});

test('URIs that hide the agencies need options.agencyUris', async () => {
  const opaque = inFindings((each) => ({ ...each, agencies: ['urn:example:17', 'urn:example:18'] }));
  const agencies = ['alder.example', 'birch.example'];
  const withUris = (agencyUris?: string[]) => judged('report-names-both-agencies', opaque, { agencies, agencyUris });

  expect(await withUris()).toMatch(/^untested: .*options\.agencyUris/);
  expect(await withUris(['urn:example:17', 'urn:example:18'])).toBe('pass: ');
  expect(await withUris(['urn:example:17', 'urn:example:19'])).toMatch(/^fail/);
});

test('a report in a projected system is not taken for a missing one', async () => {
  const ring = '<gml:LinearRing><gml:posList>0 0 0 900 900 900 0 0</gml:posList></gml:LinearRing>';
  const area = `<gml:Polygon srsName="EPSG:3857"><gml:exterior>${ring}</gml:exterior></gml:Polygon>`;
  const projected = inReport((body) => ({ ...body, area }));

  const result = await judged('gap-is-reported', projected, { agencies: ['alder.example', 'birch.example'] });

  expect(result).toMatch(/^untested: .*EPSG:3857/);
});

test.each([
  ['flaw-just-above-the-threshold-is-reported', 0, /^untested: .*options\.threshold/],
  ['flaw-below-the-threshold-is-not-reported', 0.5, /^untested: .*options\.threshold/],
  ['flaw-below-the-threshold-is-not-reported', 0, /^not-applicable/],
])('%s, with a threshold of %d', async (name, threshold, expected) => {
  expect(await judged(name, () => ({}), { threshold })).toMatch(expected);
});

test.each([
  [489, /^not-applicable/],
  [403, /^untested: .*403.*--cert/],
  [500, /^untested: .*500/],
])('ElementState, when an ECRF answers it with %d', async (status, expected) => {
  const refusing = () => ({
    permits(_, { event }) {
      if (event.endsWith('ElementState')) throw new SipRefusal(status, 'No.');
      return true;
    },
  });

  expect(await judged('element-state-is-refreshed', refusing)).toMatch(expected);
});

test('only the first NOTIFY must have a Contact', async () => {
  const sparing = (reference) => ({
    notifyRequest(subscription, ...rest) {
      const request = reference.notifyRequest(subscription, ...rest);
      return subscription.localCSeq > 1 ? withHeaders(request, { Contact: undefined }) : request;
    },
  });

  expect(await judged('element-state-notify-is-in-the-dialog', sparing)).toBe('pass: ');
});

test('a subscription that is shortened to nothing breaks no rule', async () => {
  expect(await judged('element-state-notify-gives-the-time-left', () => ({ grant: () => 0 }))).toMatch(/^blocked/);
});
