import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { judgeXml } from '../../formats/judging/xml.js';
import { readText } from '../support/folders.js';

const corpus = process.env.PLUMBLINE_CORPUS!;
const schemas = join(corpus, 's124/xsd');
const verdicts = readText(corpus, 'xsd-verdicts.tsv')
  .split('\n')
  .filter((row) => row.startsWith('s124/'))
  .map((row) => row.split('\t') as [string, string, string]);

function judge(file: string, folder?: string) {
  const path = join(corpus, file);
  return judgeXml(readFileSync(path), { path, schemas: folder });
}
const xsdLines = (file: string, folder?: string) =>
  judge(file, folder).findings.flatMap(({ rule, line }) => (rule === 'xsd' ? line : []));

test.each(verdicts)('%s is %s', (file, verdict, line) => {
  expect(judge(file, schemas).schema.source).toBe('official');
  expect(xsdLines(file, schemas)[0]).toBe(verdict === 'valid' ? undefined : Number(line));
  if (verdict === 'valid') expect(xsdLines(file)).toEqual([]);
});

test.each(verdicts.filter(([file]) => file.includes('iho-s164')))(
  'our schema finds the bad date-time in %s',
  (file) => {
    const line = readText(corpus, file)
      .split('\n')
      .findIndex((text) => /publicationTime>\d{8}T/.test(text));
    expect(xsdLines(file)).toContain(line + 1);
  },
);

test.each([
  ['1.0.0/ccg-2022/124CAN_1814_22.xml', ['swapped-axes', 'time-zone', 'year-as-number']],
  ['2.0.0-gml2.0/ccg-trial/s124-cancellation.gml', ['100_0178', 'time-zone', 'year-as-number']],
  ['2.0.0-gml2.0/ccg-trial/s124-circle.gml', ['100_0178']],
  ['stm/sweden-stm/SE.local.100.17.xml', ['open-ring', 'outside-envelope']],
  ['cs0-0.1/dma-enav/gmltest.xml', ['s124-root']],
])('the defects of %s are reported', (file, rules) => {
  expect(judge(`s124/datasets/${file}`).findings.map(({ rule }) => rule)).toEqual(expect.arrayContaining(rules));
});

test("the signatures of the IHO's exchange set hold", () => {
  const catalogue = 's124/datasets/2.0.0-candidate/iho-s164/S124NAVWARNSelection/S100_ROOT/CATALOG.XML';
  expect(judge(catalogue)).toMatchObject({ kind: 's124-exchange-set', findings: [] });
});
