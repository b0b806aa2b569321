import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sampleWarnings } from '../../fixtures/s124/samples.js';
import { geometryElement } from '../../formats/gml/geometry.js';
import { DAY, HOUR, isoDateTime } from '../../formats/time.js';
import { element, leaf, toXml } from '../../formats/xml/index.js';
import { LIMITS } from '../../mocks/s124/reference/model.js';
import { tempFolder } from '../support/folders.js';
import { cancelling, idOf, openS124, warningXml } from './s124-support.js';

const TRIALS = { AreaName: 'trial AREA' };
const DEBRIS = ['South of Fiji. Falling space debris'];

test('the samples are listed with one ended, and a sub-group can be got', async () => {
  const { ship } = await openS124();
  const list = await ship.list();
  expect(list.filter(({ id }) => /^\d+$/.test(id!))).toHaveLength(sampleWarnings(Date.now()).length);
  expect(list.filter(({ status }) => status !== '5')).toMatchObject([{ description: 'Helgoland. Buoy off station' }]);
  const group = list.find(({ description }) => description === 'Kattegat sub-group')!;
  expect(await ship.titles({ S124DatasetIdentifier: group.id! })).toEqual([
    'Læsø Rende. Dangerous wreck',
    'Anholt. Seabed survey',
  ]);
});

test('the life cycle follows the clock, forward and back', async () => {
  const { ship, publish, clock } = await openS124();
  await publish(1, { cancellation: Date.now() + HOUR });
  await publish(2);
  clock.move(2 * HOUR);
  expect([await ship.titles(TRIALS), await ship.titles({ ...TRIALS, Status: '1' })]).toEqual([
    ['Trial 2'],
    ['Trial 1'],
  ]);
  clock.move(LIMITS.retentionMs);
  await publish(3);
  expect(await ship.titles({ ...TRIALS, Status: '1' })).toEqual([]);
  clock.move(-clock.offsetMs);
  expect(await ship.titles(TRIALS)).toEqual(['Trial 1', 'Trial 2', 'Trial 3']);
});

test('a cancellation works in either order of arrival, and publishing again replaces', async () => {
  const { ship, publish } = await openS124();
  await publish(2, cancelling(1));
  await publish(1);
  expect(await ship.titles(TRIALS)).toEqual([]);
  await publish(2, { title: 'Corrected' });
  expect(await ship.titles(TRIALS)).toEqual(['Corrected', 'Trial 1']);
});

test('a bulletin ends only the earlier warnings of its series that it leaves out', async () => {
  const { ship, publish } = await openS124();
  for (const number of [1, 2, 4]) await publish(number);
  await publish(1, { id: { ...idOf(1), series: 'Other' }, title: 'Other' });
  await publish(3, { geometries: [], references: [{ kind: 'in-force', warnings: [idOf(2)] }] });
  expect(await ship.titles(TRIALS)).toEqual(['Trial 2', 'Trial 4', 'Other', 'Trial 3']);
});

const gmlPoint = geometryElement({ type: 'Point', coordinates: [-179, -23] }, 'p');

test.each([
  ['GML', gmlPoint, DEBRIS],
  ['GML as text', toXml(gmlPoint), DEBRIS],
  ['GeoJSON', '{"type":"MultiPoint","coordinates":[[0,0],[179,-23]]}', DEBRIS],
  ['a line over the antimeridian', 'LINESTRING (177 -23, -177 -23)', DEBRIS],
  ['a band round the world', 'POLYGON ((-180 -30, 180 -30, 180 -20, -180 -20, -180 -30))', DEBRIS],
  ['the far side of the world', 'point (0 -23)', []],
  ["a triangle's bounding box", 'POINT (10.47 54.54)', []],
  [
    'the middle of an edge',
    'POLYGON ((6.3 53.9, 6.4 53.9, 6.4 54.1, 6.3 54.1, 6.3 53.9))',
    ['Borkum Riff. Cable laying'],
  ],
])('Geometry: %s', async (_, Geometry, titles) => {
  const { ship } = await openS124();
  expect(await ship.titles({ Geometry })).toEqual(titles);
});

test('a UN/LOCODE, a country and a period select warnings', async () => {
  const { ship, publish } = await openS124();
  expect(await ship.titles({ UNLOCODE: 'DE BRV' })).toEqual(['Bremerhaven. Leading light unlit']);
  expect(await ship.titles({ 'UN/LOCODE': 'DE' })).toContain('Bremerhaven. Leading light unlit');
  expect(await ship.titles({ UNLOCODE: 'XXABC' })).toEqual([]);
  await publish(1, { cancellation: Date.now() + DAY });
  const inDays = (days: number) => isoDateTime(Date.now() + days * DAY);
  const TimePeriod = element('TimePeriod', {}, leaf('beginPosition', inDays(0.5)), leaf('endPosition', inDays(3)));
  expect(await ship.titles({ ...TRIALS, TimePeriod })).toEqual(['Trial 1']);
  expect(await ship.titles({ ...TRIALS, TimePeriod: `${inDays(2)}/..` })).toEqual([]);
});

test.each([
  ['Geometry', 'TBD'],
  ['Geometry', 'POINT (10 95)'],
  ['Geometry', '{"type":"Polygon","coordinates":[[[0,0],[1,1]]]}'],
  ['Geometry', '{"type":"Point"}'],
  ['TimePeriod', '2030-01-02/2030-01-01'],
  ['TimePeriod', 'tomorrow'],
])('%s %s is refused by name', async (key, value) => {
  const reply = await (await openS124()).ship.get({ [key]: value });
  expect([reply.status, await reply.text()]).toEqual([400, expect.stringContaining(key)]);
});

test('a broken file is refused by name and line, and the rest are served unchanged, as UTF-8', async () => {
  const folder = tempFolder();
  const [plain, legacy, wide] = [1, 2, 3].map((number) =>
    warningXml(number, { title: 'Læsø' }).replace('><', '>\r\n <!-- kept --><'),
  );
  const files = {
    'a.gml': plain!,
    'b.GML': Buffer.from(legacy!.replace('UTF-8', 'ISO-8859-1'), 'latin1'),
    'c.xml': Buffer.from(`\uFEFF${wide!.replace('UTF-8', 'UTF-16')}`, 'utf16le'),
    'd.xml': '<a>\n<b></a>',
    'e.xml': '\n\n<other/>',
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const { instance, ship } = await openS124({ load: [folder] });
  expect(instance.loaded).toMatchObject({
    loaded: 3,
    refused: [expect.stringContaining('d.xml:2: '), expect.stringContaining('e.xml:3: ')],
  });
  const served = await (await ship.get()).text();
  for (const xml of [plain!, legacy!, wide!]) expect(served).toContain(xml.slice(xml.indexOf('\n')).trim());
});
