import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { judgeExamples, type JudgedExample } from '../../formats/examples/index.js';

async function examplesOf(name: string) {
  const path = join(process.env.PLUMBLINE_CORPUS!, '../specs', name);
  const { examples, text } = await judgeExamples(readFileSync(path), { path });
  return { examples, lines: text.split('\n') };
}

const errorsOf = (examples: JudgedExample[]) =>
  examples.flatMap(({ findings }) => findings).filter(({ level }) => level === 'error');

test('all 18 XML examples of the S-124 text are reported at their end tags, and judged beyond them', async () => {
  const { examples, lines } = await examplesOf('s124-service.txt');
  const messages = examples.filter(({ kind }) => kind !== 's124-url');
  const broken = lines.flatMap((line, index) => (line.startsWith('</ ') ? index + 1 : []));
  expect(broken).toHaveLength(18);
  expect(messages).toHaveLength(18);
  expect(
    errorsOf(messages)
      .filter(({ rule }) => rule === 'well-formed')
      .map(({ line }) => line),
  ).toEqual(broken);
  expect(messages.filter(({ schema }) => schema.source !== 'own')).toEqual([]);
});

test('the Search text has a malformed feed and an undefined parameter', async () => {
  const errors = errorsOf((await examplesOf('mise-search-retrieve.md')).examples);
  expect(errors).toContainEqual(expect.objectContaining({ line: 50, rule: 'well-formed' }));
  expect(errors).toContainEqual(expect.objectContaining({ line: 103, rule: 'well-formed' }));
  expect(errors.find(({ message }) => message.includes('llon'))).toMatchObject({
    line: 42,
    rule: 'url-parameter',
    hint: 'Did you mean "llng"?',
  });
});

test('the NENA text has curly quotes in its notification, and OpenAPI that breaks at line 1055', async () => {
  expect(errorsOf((await examplesOf('nena-i3-spatial-interface.txt')).examples)).toMatchObject([
    { line: 26, rule: 'json-syntax' },
    { line: 1055, rule: 'yaml-syntax' },
  ]);
});

test('the version, the elided recordset and the position update of the Publish text pass', async () => {
  const { examples } = await examplesOf('mise-publish.html');
  const documents = examples.filter(({ kind }) => kind !== 'mise-url');
  expect(documents.map(({ line, schema }) => [line, schema.source])).toEqual([
    [73, 'own'],
    [117, 'own'],
    [170, 'own'],
  ]);
  expect(errorsOf(examples)).toEqual([]);
});
