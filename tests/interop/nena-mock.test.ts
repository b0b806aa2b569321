/** GDAL's view of the packages that the mock serves. */
import { expect, test } from 'vitest';
import { decodeGeometry } from '../../formats/geopackage/geometry.js';
import { ADDRESSES, GPKG, nenaMock, PLAIN_SNAPSHOT, rowsIn, unzipped } from '../mocks/nena-support.js';
import { start } from '../support/cli.js';
import { tempFile } from '../support/folders.js';

async function output(command: string, ...args: string[]) {
  const { code, stdout, stderr } = await start(command, args).ended;
  expect({ code, stderr }, stdout).toEqual({ code: 0, stderr: '' });
  return stdout;
}

async function expectAccepted(body: Buffer, features: number) {
  const file = tempFile('package.gpkg', body);
  expect(await output('/usr/bin/python3', '-m', 'osgeo_utils.samples.validate_gpkg', '-k', file)).toBe('');
  const counts = (await output('ogrinfo', '-ro', '-al', '-so', file)).matchAll(/^Feature Count: (\d+)/gm);
  expect([...counts].reduce((sum, [, count]) => sum + Number(count), 0)).toBe(features);
}

test('validate_gpkg and ogrinfo accept the snapshot and every delta', async () => {
  const { get } = await nenaMock();
  const snapshot = (await get('snapshot', PLAIN_SNAPSHOT)).body;
  const deltas = await unzipped((await get('transactions/details', { ...GPKG, transactionIdsList: '95:103' })).body);

  await expectAccepted(snapshot, rowsIn(snapshot).length);
  for (const { id, operationsCount } of (await get('transactions')).json().transactions)
    await expectAccepted(deltas[`${id}.gpkg`], operationsCount);
});

test('a spatial filter finds just the addresses in its box, through the R-tree', async () => {
  const { body } = await (await nenaMock()).get('snapshot', PLAIN_SNAPSHOT);
  const file = tempFile('snapshot.gpkg', body);
  const points = rowsIn(body)
    .filter(({ layer }) => layer === ADDRESSES)
    .map(({ NGUID, geometry }) => ({ NGUID, at: decodeGeometry(geometry).coordinates }));
  const [x, y] = [0, 1].map(
    (axis) => points.map(({ at }) => at[axis]).sort((a, b) => a - b)[points.length >> 2] + 1e-4,
  );
  const inside = points.filter(({ at }) => at[0] > x && at[1] > y).map(({ NGUID }) => NGUID);

  const found = await output('ogrinfo', '-ro', '-spat', ...[x, y, x + 5, y + 5].map(String), file, ADDRESSES);

  expect(inside.length).toBeGreaterThan(0);
  expect(inside.length).toBeLessThan(points.length);
  expect(Array.from(found.matchAll(/^ {2}NGUID \(String\) = (.*)$/gm), ([, id]) => id).sort()).toEqual(inside.sort());
  expect(await output('ogrinfo', '-ro', file, '-sql', `SELECT HasSpatialIndex('${ADDRESSES}', 'Shape')`)).toContain(
    '= 1',
  );
});
