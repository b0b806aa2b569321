import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { sampleCounty } from '../../fixtures/nena/county.js';
import { FileCache } from '../../mocks/nena/si/reference/file-cache.js';
import { tempFolder } from '../support/folders.js';
import { address, GPKG, nenaMock, packageOf, PLAIN_SNAPSHOT, rowsIn, unzipped } from './nena-support.js';

const byId = (rows) => new Map(rows.map((row) => [row.NGUID, row]));
const many = (count: number, properties?) => Array.from({ length: count }, (_, index) => address(index, properties));

describe('exports', () => {
  test('the deltas add up to the snapshot, which is the sample county', async () => {
    const { get } = await nenaMock();
    const deltas = await unzipped(
      (await get('transactions/details', { ...GPKG, transactionIdsList: '99:103;95:99' })).body,
    );

    const replica = new Map();
    for (const { TransactionType, ...row } of Object.values(deltas).flatMap(rowsIn)) {
      expect(replica.has(row.NGUID)).toBe(TransactionType !== 'Insert');
      if (TransactionType === 'Delete') replica.delete(row.NGUID);
      else replica.set(row.NGUID, row);
    }

    expect(Object.keys(deltas)).toEqual([95, 96, 97, 98, 99, 100, 101, 102, 103].map((id) => `${id}.gpkg`));
    expect(rowsIn(deltas['98.gpkg'])).toEqual([]);
    expect(replica).toEqual(byId(rowsIn((await get('snapshot', PLAIN_SNAPSHOT)).body)));
    const county = sampleCounty().flatMap(({ features }) => features);
    expect(replica.size).toBe(county.length);
    for (const { properties, geometry } of county)
      expect(replica.get(properties.NGUID)).toMatchObject({ ...properties, geometry });
  });

  test('each coding gives the same package', async () => {
    const { get } = await nenaMock();
    const plain = await get('transactions/100');

    for (const [transferCoding, decode] of [
      ['gzip', gunzipSync],
      ['deflate', inflateSync],
    ] as const) {
      const { headers, body } = await get('transactions/100', { transferCoding });
      expect(headers['content-encoding']).toBe(transferCoding);
      expect(decode(body).equals(plain.body)).toBe(true);
    }
    expect(plain.headers['content-encoding']).toBeUndefined();
  });

  test('a snapshot keeps to its moment while every feature is rewritten under it', async () => {
    const { mock, get } = await nenaMock({ http: true, load: [packageOf(many(2000, { Add_Number: 1 }))] });
    const rewrite = { name: 'edit.gpkg', content: readFileSync(packageOf(many(2000, { Add_Number: 2 }))) };

    let isAnswered = false;
    const request = new Request(`${mock.url}/snapshot?${new URLSearchParams(PLAIN_SNAPSHOT)}`);
    const taking = mock.instance.fetch(request).finally(() => (isAnswered = true));
    await new Promise((resolve) => setImmediate(resolve));
    expect(isAnswered).toBe(false);
    await mock.instance.act('publish', rewrite);

    const numbersIn = (body) => rowsIn(body).map((row) => row.Add_Number);
    expect(numbersIn(Buffer.from(await (await taking).arrayBuffer()))).toEqual(Array(2000).fill(1));
    expect(numbersIn((await get('snapshot', PLAIN_SNAPSHOT)).body)).toEqual(Array(2000).fill(2));
  });

  test('no export is left in the data folder', async () => {
    const data = tempFolder();
    const { mock, get } = await nenaMock({ data });
    await get('snapshot', PLAIN_SNAPSHOT);
    expect(readdirSync(join(data, 'nena-exports'))).toHaveLength(1);

    await mock.close();

    expect(existsSync(join(data, 'nena-exports'))).toBe(false);
  });
});

describe('the file cache', () => {
  async function cache() {
    const folder = join(tempFolder(), 'files');
    const files = new FileCache(folder);
    await files.reset();
    return {
      folder,
      read: (key: string, write = async (path) => writeFileSync(path, key)) =>
        buffer(files.read(key, write)).then(String),
    };
  }

  test('writes a file once, and keeps a bounded number', async () => {
    const { folder, read } = await cache();

    expect(await Promise.all([read('a'), read('a', () => Promise.reject(new Error('written twice')))])).toEqual([
      'a',
      'a',
    ]);
    for (let index = 0; index < 210; index++) await read(String(index));

    expect(readdirSync(folder)).toHaveLength(200);
  });

  test('does not remember a failure', async () => {
    const { read } = await cache();

    await expect(read('a', () => Promise.reject(new Error('disk full')))).rejects.toThrow('disk full');

    expect(await read('a')).toBe('a');
  });
});

describe('edits', () => {
  test('insert, update and delete are marked, and a delete carries the last state', async () => {
    const { get, act, ids } = await nenaMock();
    await act('publish', [address(1)]);
    await act('publish', [address(1, { Add_Number: 77 }), address(2)]);
    await act('delete', [address(1), address(3)]);
    await act('delete', [address(1)]);

    expect(await ids('transactions/since', { transactionId: '103' })).toEqual(['104', '105', '106']);
    expect(rowsIn((await get('transactions/105')).body).map((row) => row.TransactionType)).toEqual([
      'Update',
      'Insert',
    ]);
    expect(rowsIn((await get('transactions/106')).body)).toMatchObject([{ TransactionType: 'Delete', Add_Number: 77 }]);
  });

  test('an upload that fails QA leaves nothing, and uses no identifier', async () => {
    const { get, act, ids } = await nenaMock();

    await expect(act('publish', [address(1), address(2, { DateUpdate: 'last week' })])).rejects.toThrow(
      /SiteStructureAddressPoint.*test-2.*DateUpdate/,
    );
    await act('publish', [address(3)]);

    expect(await ids('transactions/since', { transactionId: '103' })).toEqual(['104']);
    const planted = rowsIn((await get('snapshot', PLAIN_SNAPSHOT)).body).filter((row) => row.NGUID.includes(':test-'));
    expect(planted.map((row) => row.NGUID)).toEqual([address(3).properties.NGUID]);
  });

  test('a reset serves no package from before it', async () => {
    const { mock, get, act } = await nenaMock();
    await act('publish', [address(1)]);
    await get('transactions/104');

    await mock.instance.reset();
    await act('publish', [address(2)]);

    expect(rowsIn((await get('transactions/104')).body)).toMatchObject([{ NGUID: address(2).properties.NGUID }]);
  });
});
