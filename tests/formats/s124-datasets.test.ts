import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DatasetError, readDataset } from '../../formats/s124/dataset.js';
import { EDITIONS } from '../../formats/s124/model.js';
import { datasetProblems } from '../../formats/s124/validation.js';
import { parseXml } from '../../formats/xml/index.js';
import { tempFolder } from '../support/folders.js';
import { ALL_EDITIONS, AWKWARD, datasetXml, WARNINGS } from '../support/s124-warnings.js';

const read = (xml: string) => readDataset(parseXml(xml));

describe.each(ALL_EDITIONS)('edition %s', (edition) => {
  test('every kind of warning is valid, reads back, and has no loose link', () => {
    for (const warning of Object.values(WARNINGS)) {
      const xml = datasetXml(edition, warning);
      expect(datasetProblems(xml)).toEqual([]);
      expect(read(xml)).toMatchObject({ ...warning, edition });
      for (const [, id] of xml.matchAll(/href="#([^"]*)"/g)) expect(xml).toContain(`gml:id="${id}"`);
    }
  });

  test('an area that the edition does not list is kept', () => {
    const { generalAreas, localities } = read(datasetXml(edition, AWKWARD));
    expect([...generalAreas, ...localities]).toContain('Nowhere Sound');
  });

  test.each([
    ['a wrong root', /Data[sS]et(?=[ >])/g, 'Warning', /root/],
    ['no preamble', /Preamble(?=[ >])/g, 'Other', /has no \w+Preamble/],
    ['no identifier', /messageSeriesIdentifier/g, 'other', /no messageSeriesIdentifier/],
    ['no id on the root', / gml:id="[^"]*"/, '', /id' is required/],
    ['no id on a point', /(<S100:Point) gml:id="[^"]*"/, '$1', /id' is required/],
    ['a repeated id', /part\.1"/g, 'part.0"', /xs:ID/],
    ['a word as a coordinate', /<gml:pos>/, '<gml:pos>north ', /north/],
    ['a date without separators', /(<(?:publication\w+|sourceDate)>)2031-03-04/, '$120310304', /20310304/],
    ['broken markup', /<\/gml:pos>/, '', /mismatch/],
  ])('%s is a problem', (_, from, to, message) => {
    expect(datasetProblems(datasetXml(edition).replace(from, to))[0]?.message).toMatch(message);
  });
});

test('an xsi:type of the official schema is no problem', () => {
  const hint = '<NavwarnPart xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:type="NavwarnPartType"';
  expect(datasetProblems(Buffer.from(datasetXml('2.0').replace('<NavwarnPart', hint)))).toEqual([]);
});

test('nil values are no problem', () => {
  const nil = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"';
  const xml = datasetXml('1.0').replace(
    /<(gml:boundedBy|publicationTime|nameOfSeries|year)>.*?<\/\1>/g,
    `<$1 ${nil}/>`,
  );
  expect(datasetProblems(xml)).toEqual([]);
});

test('what is no dataset is refused with its line', () => {
  expect(() => read('\n<Dataset/>')).toThrow(DatasetError);
  expect(datasetProblems('\n<Dataset/>')).toMatchObject([{ line: 2 }]);
});

test('two-digit years, compact times and times with no zone are understood', () => {
  const xml = datasetXml('1.0').replace('<year>2031', '<year>31').replace('2031-03-04T00:00:00Z', '20310304T010203');
  expect(read(xml)).toMatchObject({ id: { year: 2031 }, published: Date.UTC(2031, 2, 4, 1, 2, 3) });
});

describe('axis order', () => {
  const place = (pos: string, { text = '', envelope = false, country = 'DK' }) => {
    const xml = datasetXml('1.0', { ...WARNINGS.point, texts: [text], id: { ...WARNINGS.point.id, country } });
    const moved = xml.replace(/(<gml:pos>)[^<]*/, `$1${pos}`);
    return read(envelope ? moved : moved.replace(/<gml:boundedBy>.*<\/gml:boundedBy>/, '')).geometries[0]?.coordinates;
  };

  test.each([
    ['no evidence', '10 56', {}, [56, 10]],
    ['an impossible latitude', '-126 49', {}, [-126, 49]],
    ['a quoted position', '10.25 56.1', { text: "Buoy in 56° 06.0'N - 010° 15,0'E." }, [10.25, 56.1]],
    ['the envelope', '10.25 56.1234567', { envelope: true }, [10.25, 56.1234567]],
    [
      'the text, against the envelope',
      '10.25 56.1234567',
      { text: '10-15N 056-07E', envelope: true },
      [56.1234567, 10.25],
    ],
    ['home waters', '-60 50', { country: 'Canada' }, [-60, 50]],
    ['home waters, already right', '50 -60', { country: 'Canada' }, [-60, 50]],
  ])('with %s', (_, pos, evidence, expected) => expect(place(pos, evidence)).toEqual(expected));
});

describe('a schema folder', () => {
  const schema = (namespace: string, body: string) =>
    `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="${namespace}">${body}</schema>`;
  const types = (base: string) => schema('urn:t', `<simpleType name="T"><restriction base="${base}"/></simpleType>`);
  const folderWith = (files: Record<string, string>) => {
    const folder = tempFolder();
    const body =
      '<import namespace="urn:t" schemaLocation="https://schemas.invalid/t.xsd"/><element name="Dataset" type="t:T"/>';
    for (const [name, text] of Object.entries({ 'main.xsd': schema(EDITIONS['2.0'], body), ...files })) {
      writeFileSync(join(folder, name), text);
    }
    return folder;
  };
  const dataset = (text: string) => `<Dataset xmlns="${EDITIONS['2.0']}">${text}</Dataset>`;
  const catalogue = '<catalog><uri name="https://schemas.invalid/t.xsd" uri="z.xsd"/></catalog>';

  test.each<[string, Record<string, string>]>([
    ['namespace', { 'other.xsd': types('int') }],
    ['file name', { 'a.xsd': types('date'), 't.xsd': types('int') }],
    ['catalogue', { 't.xsd': types('date'), 'z.xsd': types('int'), 'catalog.xml': catalogue }],
  ])('answers a web import by %s', (_, files) => {
    const folder = folderWith(files);
    expect(datasetProblems(dataset('1'), folder)).toEqual([]);
    expect(datasetProblems(dataset('x'), folder)).toHaveLength(1);
  });

  test('is an error when an import is missing, and gives way to our schema for other editions', () => {
    const folder = folderWith({});
    expect(() => datasetProblems(dataset('1'), folder)).toThrow(/Cannot compile the schema/);
    expect(datasetProblems(datasetXml('cs0'), folder)).toEqual([]);
  });
});
