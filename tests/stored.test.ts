/** The files in stored/ were written by an earlier Plumbline, and never change. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { ADDRESSES } from '../formats/nena/layers.js';
import { Store } from '../mocks/host/store.js';
import { Atlas } from '../mocks/nena/core/atlas.js';
import { readBaseline } from '../runner/baseline.js';
import { loadMock, mockNames } from '../runner/catalogue.js';
import { diff, verify } from '../runner/index.js';
import { tempFolder } from './support/folders.js';
import { runningMock } from './support/running-mock.js';

const STORED = 'tests/stored/format-1';

function dataFolder(name) {
  const data = tempFolder();
  writeFileSync(join(data, `${name}.sqlite`), gunzipSync(readFileSync(join(STORED, `${name}.sqlite.gz`))));
  return data;
}

test.each(mockNames)('every row of a %s store of format 1 is there after it is opened', async (name) => {
  const before = new Database(join(dataFolder(name), `${name}.sqlite`));
  const tables = before.prepare("SELECT name FROM sqlite_master WHERE type = 'table'").all([]);
  const store = new Store((await loadMock(name)).format, join(dataFolder(name), `${name}.sqlite`));

  expect(store.isNew).toBe(false);
  expect(tables.length).toBeGreaterThan(2);
  for (const { name: table } of tables) {
    const sql = `SELECT * FROM "${table}"`;
    expect(store.all(sql), table).toMatchObject(before.prepare(sql).all([]));
  }
  store.close();
});

test('a NENA store of format 1 gains its indexes', async () => {
  const mock = await runningMock('nena', { data: dataFolder('nena'), http: true });
  const atlas = new Atlas(mock.instance.context.store);

  expect(atlas.near(ADDRESSES, [-180, -90, 180, 90])).toHaveLength(100);
  expect(atlas.addressesAt('Mill', 121).map(({ properties }) => properties.A3)).toEqual(['Alder Falls']);
  expect(atlas.roadsNamed('Gravel Pit')).toEqual([]);
});

test('results, a signed statement and a baseline of format 1 still open', async () => {
  const report = join(STORED, 'report');

  expect(await verify(report)).toMatchObject({ intact: true, signer: expect.stringMatching(/^sha256:/) });
  expect(diff(report, report)).toMatchObject({ format: 1 });
  expect(JSON.stringify(readBaseline({ baseline: join(STORED, 'baseline.json') }))).toContain('delete-is-idempotent');
});
