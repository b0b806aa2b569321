import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder } from '../../formats/files.js';
import { positionsOf } from '../../formats/gml/geometry.js';
import { readDataset } from '../../formats/s124/dataset.js';
import { verifyExchangeSet } from '../../formats/s124/exchange-set.js';
import { datasetProblems, missingDiscoveryMetadata } from '../../formats/s124/validation.js';
import { parseXml } from '../../formats/xml/index.js';
import { readText, tempFolder } from '../support/folders.js';
import { ALL_EDITIONS, AWKWARD, datasetXml, WARNINGS } from '../support/s124-warnings.js';

const corpus = process.env.PLUMBLINE_CORPUS!;
const xsd = join(corpus, 's124/xsd');
const exchangeSet = join(corpus, 's124/datasets/2.0.0-candidate/iho-s164/S124NAVWARNSelection/S100_ROOT');
const OFFICIAL = {
  stm: 'stm-0.0.7/S124.xsd',
  cs0: 'cs0-0.1/niord/S124/0.2.4/20181016/S124.xsd',
  '1.0': 'schemas/S124/1.0.0/20230329/features/S-124_GML_Schemas_1.0.0.xsd',
  '1.5': 'schemas/S124/1.5.0/20240330/S-124FC_1.5_20240330.xsd',
  '2.0-candidate': '2.0.0-candidate-20241210/S124_v2.0.0-20241210.xsd',
  '2.0': '2.0.0-RECONSTRUCTED/124_2.0.0.reconstructed.xsd',
};

const verdicts = readText(corpus, 'xsd-verdicts.tsv')
  .split('\n')
  .filter((row) => row.startsWith('s124/'))
  .map((row) => row.split('\t'))
  .map(([path = '', verdict, line]) => ({
    path,
    valid: verdict === 'valid',
    line: Number(line),
    bytes: readFileSync(join(corpus, path)),
  }));
/** One file is a lone feature: valid under its schema, but no dataset. */
const datasets = verdicts.filter(({ path }) => !path.endsWith('gmltest.xml'));
const file = (name: string) => verdicts.find(({ path }) => path.endsWith(name))!.bytes;

test.each(ALL_EDITIONS)('xmllint accepts our %s datasets under the official schema', (edition) => {
  const cwd = tempFolder();
  const names = Object.entries({ ...WARNINGS, AWKWARD }).map(([name, warning]) => {
    writeFileSync(join(cwd, name), datasetXml(edition, warning));
    return name;
  });
  const env = { ...process.env, XML_CATALOG_FILES: join(xsd, 'catalog.xml') };
  const { stderr, status } = spawnSync(
    'xmllint',
    ['--nonet', '--noout', '--schema', join(xsd, OFFICIAL[edition]), ...names],
    { cwd, env, encoding: 'utf8' },
  );
  expect(status, stderr).toBe(0);
});

test.each([xsd, corpus])('the schemas in %s give the recorded verdicts', (folder) => {
  expect(verdicts).toHaveLength(20);
  for (const { path, valid, line, bytes } of verdicts) {
    expect(datasetProblems(bytes, folder)[0]?.line, path).toBe(valid ? undefined : line);
  }
  for (const edition of ALL_EDITIONS) {
    expect(datasetProblems(datasetXml(edition), folder)).toEqual([]);
    expect(datasetProblems(datasetXml(edition).replace('<year>', '<extra/><year>'), folder)).not.toEqual([]);
  }
});

test('our schemas pass every valid dataset, and catch the bad date-times', () => {
  for (const { path, bytes } of datasets.filter(({ valid }) => valid)) expect(datasetProblems(bytes), path).toEqual([]);
  for (const name of ['datasetpoint.xml', 'UI1.GML', 'UI2.GML', 'UI3.GML', 'UI4.GML', 'UI5.GML']) {
    expect(
      datasetProblems(file(name))
        .map(({ message }) => message)
        .join(),
    ).toContain('publicationTime');
  }
  expect(datasetProblems(file('gmltest.xml'))[0]?.message).toMatch(/root/);
});

test.each(datasets)('$path is read, and lies in the North Atlantic, Pacific or Baltic', ({ bytes }) => {
  const { id, published, geometries } = readDataset(parseXml(bytes));
  expect(id.series).not.toBe('');
  expect(id.year).toBe(new Date(published!).getUTCFullYear());
  expect(geometries).not.toEqual([]);
  expect(geometries.flatMap(positionsOf).filter(([lng, lat]) => lat < 40 || lng > 20)).toEqual([]);
});

test("Canada's cancellations name warnings by MRN", () => {
  expect(readDataset(parseXml(file('s124-cancellation.gml'))).references).toMatchObject([
    { kind: 'cancellation', warnings: [{ mrn: 'urn:mrn:CCG.S124.CA01.C.3283.24' }] },
  ]);
});

test("the IHO's five signed datasets verify, and one with a changed byte does not", () => {
  expect(verifyExchangeSet(dirname(exchangeSet)).map(({ problem }) => problem)).toEqual(Array(5).fill(undefined));

  const copy = tempFolder();
  for (const path of filesUnder(exchangeSet, ['.xml', '.gml'])) {
    const bytes = readFileSync(path);
    if (path.endsWith('UI3.GML')) bytes[2000]! ^= 1;
    const target = path.replace(exchangeSet, copy);
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, bytes);
  }
  expect(verifyExchangeSet(copy).filter(({ problem }) => problem)).toMatchObject([
    { file: expect.stringMatching(/UI3/) },
  ]);
});

test("the IHO's discovery metadata lacks only the producing agency", () => {
  const entries = parseXml(readText(exchangeSet, 'CATALOG.XML')).all('//*:S100_DatasetDiscoveryMetadata');
  expect(entries.map(missingDiscoveryMetadata)).toEqual(Array(5).fill(['producingAgency']));
});
