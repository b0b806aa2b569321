import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { positionRecord } from '../../fixtures/mise/records.js';
import { sampleAddressPoint, sampleCounty } from '../../fixtures/nena/county.js';
import { writeGeoPackage } from '../../formats/geopackage/writer.js';
import { judgeContent } from '../../formats/judging/content.js';
import { parseXml, toXmlDocument } from '../../formats/xml/index.js';
import { validate } from '../../runner/validate/index.js';
import { cli } from '../support/cli.js';
import { tempFolder } from '../support/folders.js';

const record = toXmlDocument(
  positionRecord({ id: 'a', positions: [{ id: 'p', lat: 1, lng: 2, time: '2030-01-01T00:00:00Z' }] }),
);
const transaction = (id) => ({ id, transactionDate: '2030-01-01T00:00:00Z', operationsCount: 1 });
const page = (changes) =>
  JSON.stringify({ count: 2, totalCount: 2, transactions: [transaction('9'), transaction('10')], ...changes }, null, 1);
const api = (rest) => `openapi: 3.0.2\ninfo: {title: T, version: '1'}\npaths:\n${rest}`;

async function findingsOf(content) {
  return (await judgeContent(content, {})).findings.map(({ rule, line }) => `${rule}:${line}`);
}

test.each([
  [page({}), []],
  [page({ count: 3 }), ['si-count:2']],
  [page({ totalCount: 1 }), ['si-count:3']],
  [page({ transactions: [transaction('10'), transaction('9')] }), ['si-order:11']],
  [page({ transactions: [transaction('9'), transaction(10)] }), ['json-schema:11']],
  ['["1", "2"]', []],
  ['{"versions": [{"major": 1, "minor": 0,\n"minor": 1}]}', ['json-repeated-key:2']],
  ['[\n“1”]', ['json-syntax:2']],
  ['['.repeat(100_000), ['json-syntax:1']],
  ['{"name": "something else"}', ['unknown-kind:1']],
  [Buffer.from('{\n"url": "é"}', 'latin1'), ['encoding:2']],
  [Buffer.from(`\uFEFF${page({ count: 3 }).replaceAll('\n', '\r\n')}`, 'utf16le'), ['si-count:2']],
  [api("  /a:\n    get:\n      responses: {'200': {description: ok}}\n"), []],
  [api("  /a/{id}:\n    get:\n      responses: {'200': {description: ok}}\n"), ['openapi-path-parameter:6']],
  [
    api("  /a:\n    get:\n      responses:\n        '200': {$ref: '#/components/responses/None'}\n"),
    ['openapi-reference:7'],
  ],
  [api("  /a:\n    get:\n      colour: red\n      responses: {'200': {description: ok}}\n"), ['openapi-structure:6']],
  [api('  /a:\n    get: 1\n   put: 2\n'), ['yaml-syntax:6']],
])('JSON and OpenAPI, case %#', async (content, expected) => {
  expect(await findingsOf(content)).toEqual(expected);
});

test('GeoPackages are judged with their NENA layers, and a corrupt one does not stop the rest', async () => {
  const folder = tempFolder();
  const { layer, feature } = sampleAddressPoint();
  writeGeoPackage(join(folder, 'county.GPKG'), sampleCounty());
  writeGeoPackage(join(folder, 'twice.gpkg'), [{ layer, features: [feature, feature] }]);
  writeFileSync(join(folder, 'cut.gpkg'), readFileSync(join(folder, 'county.GPKG')).subarray(0, 5000));

  const [county, cut, twice] = (await validate({ paths: [folder] })).files;

  expect(county).toMatchObject({ kind: 'nena-geopackage', valid: true, findings: [] });
  expect(cut.valid).toBe(false);
  expect(twice.findings.map(({ rule }) => rule)).toEqual(['nena-duplicate-nguid']);
  expect(twice.findings[0].message).toContain(feature.properties.NGUID);
});

test('a folder gives compiler-style text, SARIF and JUnit, and exit code 1', async () => {
  const folder = join(tempFolder(), 'my files');
  mkdirSync(folder);
  writeFileSync(join(folder, 'good.XML'), record);
  writeFileSync(join(folder, 'bad <1>.json'), page({ count: 3 }));
  const [sarif, junit] = [join(folder, 'out.sarif'), join(folder, 'out.junit')];

  const { code, stdout } = await cli([
    'validate',
    folder,
    join(folder, 'absent.xml'),
    '--sarif',
    sarif,
    '--junit',
    junit,
  ]);

  expect(code).toBe(1);
  expect(stdout).toMatch(/bad <1>\.json:2: error: count is 3.*\[si-count\]\n +2 \| "count": 3,\n += hint: /);
  expect(stdout).toMatch(/good\.XML: valid mise-record, judged only by our own schema/);
  expect(stdout).toMatch(/absent\.xml: error: Cannot read it: no such file/);
  const [result] = JSON.parse(readFileSync(sarif, 'utf8')).runs[0].results;
  expect(result).toMatchObject({ ruleId: 'si-count', locations: [{ physicalLocation: { region: { startLine: 2 } } }] });
  expect(parseXml(readFileSync(junit)).all('//failure')).toHaveLength(2);
});

test('standard input is judged, and a mistake in the flags is exit code 2', async () => {
  const piped = await cli(['validate', '-', '--json'], { input: record });
  const mistaken = await cli(['validate', '.', '--schemas', 'no-such-folder']);

  expect(JSON.parse(piped.stdout)).toMatchObject({
    format: 1,
    files: [{ path: '-', kind: 'mise-record', valid: true }],
  });
  expect([piped.code, mistaken.code]).toEqual([0, 2]);
  expect(mistaken.stderr).toContain('no-such-folder is not a folder');
});

test('many files come back in order from several threads', async () => {
  const folder = tempFolder();
  const names = Array.from({ length: 600 }, (_, index) => `${String(index).padStart(3, '0')}.xml`);
  for (const [index, name] of names.entries()) writeFileSync(join(folder, name), index % 7 ? record : '<a>');

  const { files } = await validate({ paths: [folder] });

  expect(files.map(({ path, valid }) => [path, valid])).toEqual(
    names.map((name, index) => [join(folder, name), index % 7 > 0]),
  );
});

test('a file over the limit is refused by name', async () => {
  const file = join(tempFolder(), 'large.xml');
  writeFileSync(file, record);

  const [report] = (await validate({ paths: [file], maxBytes: 100 })).files;

  expect(report.findings).toMatchObject([{ rule: 'unreadable', message: expect.stringContaining('--max-bytes') }]);
});
