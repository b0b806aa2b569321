import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { filesUnder } from '../../formats/files.js';
import { XSD_ENGINES } from '../../formats/judging/finding.js';
import { judgeXml } from '../../formats/judging/xml.js';
import { readText, tempFolder } from '../support/folders.js';

const corpus = process.env.PLUMBLINE_CORPUS!;
const rows = readText(join(corpus, 'xsd-verdicts.tsv'))
  .trim()
  .split('\n')
  .slice(1)
  .map((row) => row.split('\t'));
const xsdOf = (source, options) => judgeXml(source, options).findings.filter(({ rule }) => rule === 'xsd');
const linesOf = (source, options) => xsdOf(source, options).map(({ line }) => line);
const sample = readText(join(corpus, 'mise/samples/SamplePosition.xml'));

describe.each(XSD_ENGINES)('%s', (engine) => {
  test.each(rows)('%s is %s', (file, verdict, line) => {
    const bytes = readFileSync(join(corpus, file));
    expect(judgeXml(bytes, { engine, schemas: corpus }).schema.source).toBe('official');
    const official = xsdOf(bytes, { engine, schemas: corpus });
    expect(official[0]?.line).toBe(verdict === 'valid' ? undefined : Number(line));

    const own = linesOf(bytes, { engine });
    if (verdict === 'valid') expect(own).toEqual([]);
    for (const bad of official.filter(({ message }) => message.includes('xs:dateTime')))
      expect(own).toContain(bad.line);
  });

  test('the records of a set are judged apart, at their own lines', () => {
    const record = sample.slice(sample.indexOf('<posex:Message'));
    const text = `<mise-recordset pageElements="2">${record}${record.replace('>Initial<', '>First<')}</mise-recordset>`;
    const line = text.split('\n').findIndex((each) => each.includes('>First<')) + 1;
    for (const schemas of [corpus, undefined])
      expect(new Set(linesOf(text, { engine, schemas }))).toEqual(new Set([line]));
  });

  test('an import of a web address is answered from the folder', () => {
    const schemas = tempFolder();
    const write = (name, body) =>
      writeFileSync(
        join(schemas, `${name}.xsd`),
        `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:b="urn:b" targetNamespace="urn:${name}">${body}</schema>`,
      );
    write(
      'a',
      '<import namespace="urn:b" schemaLocation="https://schemas.invalid/b.xsd"/><element name="a" type="b:n"/>',
    );
    write('b', '<simpleType name="n"><restriction base="int"/></simpleType>');
    expect(['1', 'x'].map((value) => linesOf(`<a xmlns="urn:a">${value}</a>`, { engine, schemas }))).toEqual([[], [1]]);
  });

  test.each(filesUnder(join(corpus, 'nena/pidf-lo/samples'), ['.xml']))(
    '%s has an error only if it lacks an entity',
    (path) => {
      const bytes = readFileSync(path);
      for (const schemas of [corpus, undefined]) {
        const { kind, findings } = judgeXml(bytes, { engine, schemas });
        const errors = findings.filter(({ level }) => level === 'error');
        expect(kind).toBe('pidf-lo');
        if (bytes.includes('entity=')) expect(errors).toEqual([]);
        else expect(errors.map(({ rule }) => rule)).toContain('pidf-entity');
      }
    },
  );
});

test('the official Position sample has no findings', () => {
  expect(judgeXml(sample, {})).toMatchObject({ kind: 'mise-record', findings: [] });
});
