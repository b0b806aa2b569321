import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wordDocument, zipOf } from '../../fixtures/zip.js';
import { zipParts } from '../../formats/containers/zip.js';
import { judgeExamples } from '../../formats/examples/index.js';
import { parseJson } from '../../formats/json.js';
import { judgeContent } from '../../formats/judging/content.js';
import { boundedJson, jsonExcess } from '../../formats/limits/json.js';
import { withinPatience } from '../../formats/limits/prose.js';
import { readXmlFile } from '../../formats/limits/xml.js';
import { geoJsonSource } from '../../mocks/nena/core/ingress/geojson.js';
import { readStored } from '../../runner/stored.js';
import { tempFile } from '../support/folders.js';

const numbered = (length: number, make) => Array.from({ length }, (_, index) => make(index));
const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
const yaml = (text: string) => `openapi: 3.0.3\n${text}\n`;
const prefixes = numbered(200, (index) => ` xmlns:p${index}="u"`).join('');
const examplesIn = (content, maxNodes?: number) => judgeExamples(Buffer.from(content), { path: 'spec', maxNodes });

test('JSON is read up to each limit, and no further', () => {
  expect(JSON.stringify(boundedJson(nested(256)))).toBe(nested(256));
  expect(() => boundedJson(nested(257))).toThrow('nested more than 256 deep');
  expect(boundedJson('[1,2,3]', 3)).toEqual([1, 2, 3]);
  expect(() => boundedJson('[1,2,3,4]', 3)).toThrow('more than 3 values');
});

test('what a string or a comment holds neither counts nor hides what follows', () => {
  const text = fc.string({ unit: fc.constantFrom(...'"\\[]{},/x') });
  const holds = fc.property(text, (each) => {
    const start = `/* ${each} */ // ${each}\n[${JSON.stringify(each)},`;
    expect(jsonExcess(`${start}1]`, 2)).toBeUndefined();
    expect(jsonExcess(`${start}${nested(256)}]`, 1000)?.limit).toBe('depth');
  });
  fc.assert(holds, { seed: 1 });
});

test('the JSON parser stops at the first error, so stray closers buy no depth', () => {
  expect(parseJson('[}'.repeat(100_000), {})).toMatchObject({ problem: { offset: 1 } });
});

test.each([
  ['nested more than 256 deep', nested(300)],
  ['more than 100 values', `[${'0,'.repeat(100)}0]`, 100],
  ['more than 100 nodes', `<a>${'<b/>'.repeat(100)}</a>`, 100],
  ['more than 1000 attributes', `<a${numbered(1001, (index) => ` a${index}=""`).join('')}/>`],
  ['more than 5000 namespace bindings', `<a${prefixes}>${'<b xmlns="v"/>'.repeat(30)}</a>`, 1000],
  ['nested more than 256 deep', '<a>'.repeat(300) + '</a>'.repeat(300)],
  ['nested more than 256 deep', yaml(`x: ${nested(300)}`)],
  ['nested more than 256 deep', yaml(`x:\n${'- '.repeat(300)}a`)],
  ['more than 25 YAML tokens', yaml(`x:\n${'- a\n'.repeat(10)}`), 100],
  ['more than 10000 keys', yaml(numbered(10_001, (index) => `k${index}: 1`).join('\n'))],
  ['more than 1000 aliases', yaml(`a: &a 1\nb: [${'*a,'.repeat(1001)}]`)],
  ['uses of one anchor', yaml(`a: &a [1]\nb: &b [${'*a,'.repeat(20)}]\nc: [${'*b,'.repeat(20)}]`)],
  ['once its aliases are expanded', yaml('a: &a [*a]')],
])('a file is refused: %s (%#)', async (limit, text, maxNodes = undefined) => {
  const { findings } = await judgeContent(text, { maxNodes });
  expect(findings).toMatchObject([{ level: 'error', message: expect.stringContaining(limit) }]);
});

test('a .docx is measured before it is parsed', async () => {
  const docx = await zipOf([wordDocument('<w:p/>'.repeat(200))]);
  await expect(examplesIn(docx, 100)).rejects.toThrow('more than 100 nodes');
  await expect(examplesIn(docx, 1000)).rejects.toThrow('more than 100 lines');
  expect((await examplesIn(docx)).examples).toEqual([]);
});

test('a zip is refused by the number of entries that it declares', async () => {
  const zip = await zipOf([wordDocument('')]);
  zip.writeUInt16LE(20_001, zip.length - 12);
  await expect(examplesIn(zip)).rejects.toThrow('more than 20000 zip entries');
  await expect(zipParts(tempFile('a.zip', zip)).next()).rejects.toThrow('more than 20000 zip entries');
});

test('the search for examples is bounded, but names of elements in prose cost little', async () => {
  await expect(examplesIn('<a>\n'.repeat(300), 10_000)).rejects.toThrow('more than 2500 steps');
  expect((await examplesIn('<name> is a word.\n'.repeat(300), 10_000)).examples).toEqual([]);
  expect(() => withinPatience(() => /(a+)+b/.test('a'.repeat(100)), 1)).toThrow('seconds to search');
});

test('an example that is too deep spoils no other', async () => {
  const { examples } = await examplesIn(`~~~\n<a xmlns="u">${'<a>'.repeat(300)}\n~~~\n\n{"a": 1}`);
  expect(examples.map(({ findings }) => findings.map(({ line, rule }) => `${line} ${rule}`))).toEqual([
    ['2 unreadable'],
    [],
  ]);
});

test('stored and loaded files are refused by name', () => {
  expect(() => readStored(tempFile('r.json', nested(300)), 'report', () => true)).toThrow(/r\.json:1: .* 256 deep/);
  expect(() => readXmlFile(tempFile('a.xml', '<a/>'.repeat(2_000_001)))).toThrow(/a\.xml has more than 2000000 nodes/);
  expect(() => geoJsonSource(`[${'0,'.repeat(2_000_000)}0]`, 'a.json')).toThrow('a.json has more than 2000000 values');
});

test('GeoJSON may have more values than other files, as real coordinates do', () => {
  const geometry = `{"type":"LineString","coordinates":[${'[-77.12,38.12],'.repeat(700_000)}[0,0]]}`;
  const { tables } = geoJsonSource(`{"type":"Feature","properties":{"a":1},"geometry":${geometry}}`, 'a.json');
  expect(tables[0].columns).toEqual(['a']);
});

test('YAML within the limits is read, with aliases and any line end', async () => {
  const lines = ['openapi: 3.0.3', 'info: {title: &t a, version: *t}', 'paths: {}'];
  for (const end of ['\n', '\r\n', '\r']) expect((await judgeContent(lines.join(end), {})).findings).toEqual([]);
});
