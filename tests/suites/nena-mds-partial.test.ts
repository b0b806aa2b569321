/** Targets of which the suite can use only a part. */
import { expect, test } from 'vitest';
import { sampleCounty } from '../../fixtures/nena/county.js';
import { runTrial } from '../../runner/prove/trial.js';
import type { Gateway } from '../../suites/harness/transport/sent.js';
import { suite } from '../../suites/nena-mds/suite.js';
import { tempPackage } from '../support/geopackages.js';

type Setup = { faults?: string[]; options?: object; gateway?: Gateway };

/** By the check's name, its status and message. */
async function outcomes(names: RegExp, { faults = [], options, gateway }: Setup) {
  const checks = (await suite.checks()).filter(({ id }) => names.test(id.replace('nena-mds/', '')));
  const all = await runTrial({
    suite,
    checks,
    mock: { faults },
    target: options && { options },
    gateway: gateway && (() => gateway),
  });
  return Object.fromEntries(
    all.map(({ result }) => [result.id.replace('nena-mds/', ''), `${result.status}: ${result.message}`]),
  );
}

/** Changes the text of each answer of the WFS, and refuses the queries that `refuses` picks. */
const editedWfs =
  (edit: (text: string) => string, refuses: (query: URLSearchParams) => boolean): Gateway =>
  async (_, { url }, forward) => {
    const response = await forward();
    if (url.searchParams.get('SERVICE') !== 'WFS') return response;
    if (refuses(url.searchParams)) return { ...response, status: 400, body: Buffer.from('No.') };
    return { ...response, body: Buffer.from(edit(response.body.toString())) };
  };

test('with no WFS, the WMS is judged by options.data', async () => {
  const options = { data: tempPackage(sampleCounty()) };

  const sound = await outcomes(/^wms-/, { faults: ['mds-wfs-is-absent'], options });
  const flipped = await outcomes(/in-their-place/, {
    faults: ['mds-wfs-is-absent', 'mds-map-is-upside-down'],
    options,
  });

  expect(Object.entries(sound).filter(([, outcome]) => outcome !== 'pass: ')).toEqual([
    ['wms-returns-its-other-formats', expect.stringMatching(/^not-applicable/)],
  ]);
  expect(Object.values(flipped)).toEqual(Array(3).fill(expect.stringMatching(/^fail: .*belongs at pixel/)));
});

test('with no WFS and typed addresses, the drawing of points is untested and the setting is named', async () => {
  const options = { addresses: [{ Latitude: 44.515, Longitude: -72.61 }] };

  const found = await outcomes(/points-in-their-place/, { faults: ['mds-wfs-is-absent'], options });

  expect(Object.values(found)).toEqual([expect.stringMatching(/^untested: .*set options.data/)]);
});

test('a WFS that has only a projected system fails nothing', async () => {
  const gateway = editedWfs(
    (text) => text.replace(/EPSG::4326|OGC:1.3:CRS84/g, 'EPSG::32145'),
    (query) => query.has('SRSNAME'),
  );

  expect(await outcomes(/^wfs-(box-misses|writes-gml-3-by|holds|collection)/, { gateway })).toEqual({
    'wfs-box-misses-nothing': expect.stringMatching(/^untested: .*WGS 84.*options.wfs/),
    'wfs-holds-the-provisioned-data': expect.stringMatching(/^untested: .*WGS 84/),
    'wfs-writes-gml-3-by-default': 'pass: ',
    'wfs-collection-counts-its-members': 'pass: ',
  });
});

test('a WFS that takes queries only by POST fails nothing', async () => {
  const gateway = editedWfs(
    (text) => text.replace(/(name="(GetFeature|DescribeFeatureType)"[^]*?)<ows:Get [^>]*>/g, '$1'),
    (query) => query.get('REQUEST') !== 'GetCapabilities',
  );

  const found = await outcomes(/^wfs-/, { gateway });

  expect(Object.values(found).filter((outcome) => !/^(pass|untested)/.test(outcome))).toEqual([]);
  expect(found['wfs-writes-gml-3-by-default']).toMatch(/^untested: .*only by POST.*options.wfs/);
});
