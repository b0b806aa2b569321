/** MapServer departs from section 4.19 in one way, and from OGC's tests in three. The suite has to report each once. */
import { expect, onTestFinished, test } from 'vitest';
import { startMapServer } from '../../bench/mapserver.js';
import { sampleCounty } from '../../fixtures/nena/county.js';
import { cliRun } from '../support/cli.js';
import { tempFile, tempFolder } from '../support/folders.js';
import { tempPackage } from '../support/geopackages.js';

type Result = { id: string; status: string; message: string };

test.each([
  ['only its URL', false],
  ['a locator record and the data', true],
])('given %s, MapServer fails only for its known departures', async (_, configured) => {
  const data = tempPackage(sampleCounty());
  const { url, close } = await startMapServer(data, tempFolder());
  onTestFinished(close);
  const record = { mdsFeatureInterfaceUri: `${url}?tenant=a`, mdsImageInterfaceUri: `${url}?tenant=a&SERVICE=WMS&` };
  const options = configured ? { data, locator: tempFile('record.json', JSON.stringify(record)) } : {};
  const config = tempFile('config.json', JSON.stringify({ targets: { 'nena-mds': { url, options } } }));

  const { code, results } = await cliRun(['nena-mds', '--config', config]);

  const having = (...statuses: string[]) =>
    (results.checks as Result[]).filter(({ status }) => statuses.includes(status));
  const told = (...statuses: string[]) => having(...statuses).map(({ id, message }) => `${id}: ${message}`);
  expect(told('blocked', 'error', 'warn')).toEqual([]);
  expect(told('fail').sort()).toEqual([
    expect.stringMatching(/^nena-mds\/wfs-allows-resolve-local: .*got \[\]/),
    expect.stringMatching(/^nena-mds\/wfs-leaves-absent-values-out: .*empty elements/),
    expect.stringMatching(/^nena-mds\/wfs-speaks-2-0-2: .*refused/),
    expect.stringMatching(/^nena-mds\/wms-names-an-unknown-crs-as-1-3-0-does: .*InvalidSRS/),
  ]);
  const needing = (setting: string) => told('untested').filter((line) => line.includes(setting)).length;
  expect([needing('--hook'), needing('options.data')]).toEqual([3, configured ? 0 : 2]);
  expect(told('untested')).toHaveLength(configured ? 3 : 5);
  expect(having('pass').map(({ id }) => id.replace('nena-mds/', ''))).toEqual(
    expect.arrayContaining([
      'wfs-box-misses-nothing',
      'wfs-pages-neither-skip-nor-repeat',
      'wms-draws-points-in-their-place',
      'wms-draws-lines-in-their-place',
      'wms-draws-polygons-in-their-place',
      'wms-draws-2048-pixels',
      ...(configured ? ['wfs-holds-the-provisioned-data'] : []),
    ]),
  );
  expect(code).toBe(1);
});
