import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { positionRecord, recordset, standInRecord } from '../../fixtures/mise/records.js';
import { sampleRecords } from '../../fixtures/mise/samples.js';
import { MISE } from '../../formats/mise/namespaces.js';
import { toXml } from '../../formats/xml/index.js';
import { ACCOUNTS } from '../../mocks/mise/core/accounts.js';
import { openMise } from './mise-support.js';

function folderOf(files: Record<string, string | Buffer>) {
  const folder = mkdtempSync(join(tmpdir(), 'plumbline-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

test('a broken file is refused by name and line, an expired record is noted, and the rest load', async () => {
  const folder = folderOf({
    'broken.xml': '<a>\n<b></a>',
    'expired.xml': toXml(positionRecord({ id: 'old', expires: '2012-01-01' })),
    'mixed.XML': toXml(recordset([positionRecord({ id: 'a' }), standInRecord('loa', { id: 'b' }, {})])),
    'wide.xml': Buffer.from(`\uFEFF${toXml(positionRecord({ id: 'é' }))}`, 'utf16le'),
  });
  const { instance, ids } = await openMise({ load: [folder] });
  expect(instance.loaded.refused).toEqual([expect.stringContaining('broken.xml:2: ')]);
  expect(instance.loaded.notes).toEqual([expect.stringContaining('record old expired on 2012-01-01')]);
  expect([await ids('search/pos'), await ids('search/loa')]).toEqual([['a', 'é'], ['b']]);
});

test('the samples are valid against our schemas', async () => {
  const samples = sampleRecords(Date.now());
  const { instance } = await openMise({ load: [folderOf({ 'samples.xml': toXml(recordset(samples)) })] });
  expect(instance.loaded).toEqual({ loaded: samples.length, refused: [], notes: [] });
});

test("a folder of the user's schemas takes the place of our Position schema", async () => {
  const emptyMessage = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="${MISE.posex}"><element name="Message"><complexType/></element></schema>`;
  const { publish } = await openMise({ schemas: folderOf({ 'any-name.xsd': emptyMessage }) });
  expect((await publish({ id: 'a' })).status).toBe(400);
  await expect(openMise({ schemas: folderOf({}) })).rejects.toThrow(/No .xsd file in .* declares Message/);
});

test('the manual lists every account', () => {
  const manual = readFileSync('docs/mock-mise.md', 'utf8');
  for (const { user, password } of Object.values(ACCOUNTS)) expect(manual).toMatch(new RegExp(`${user}.*${password}`));
});
