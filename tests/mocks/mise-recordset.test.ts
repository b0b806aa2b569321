import { describe, expect, test } from 'vitest';
import { positionRecord } from '../../fixtures/mise/records.js';
import { DAY, HOUR, isoDateTime, MINUTE } from '../../formats/time.js';
import { toXml, type XmlElement } from '../../formats/xml/index.js';
import { ACCOUNTS } from '../../mocks/mise/core/accounts.js';
import { keyOf, NS, openMise } from './mise-support.js';

const BOX = 'ulat=81&ulng=4&llat=79&llng=6';
const ago = (age: number) => isoDateTime(Date.now() - age);
const lastDay = () => `start=${ago(DAY)}&end=${ago(0)}`;
const fix = (id: string, age: number, lat = 80) => ({ id, lat, lng: 5, time: ago(age) });
const idsIn = (page: XmlElement) => page.all('//mda:RecordIDURI', NS).map(({ text }) => text);
const placesIn = (page: XmlElement) => page.all('//gml:pos', NS).map(({ text }) => text);

async function openEdition() {
  const mock = await openMise({ profile: 'recordset' });
  const pages = async (path: string, reader: Pick<typeof mock, 'xml'> = mock) => {
    const all: XmlElement[] = [];
    for (let next: string | undefined = path; next; next = all.at(-1)?.attribute('nextQuery')) {
      all.push(await reader.xml(next));
    }
    return all;
  };
  return { ...mock, pages };
}

describe('the later search edition', () => {
  test('pages part records of the same time, and are filled with those that the caller may see', async () => {
    const { publish, pages, as } = await openEdition();
    const position = fix('p', HOUR);
    const records = Array.from({ length: 750 }, (_, index) => ({
      id: `r${index}`,
      positions: [position],
      markings: { indicator: index % 2 === 0 ? 'COI' : 'LEI', nations: 'USA', releasable: false },
    }));
    for (const from of [0, 250, 500]) await publish(...records.slice(from, from + 250));
    const newestFirst = records.map(({ id }) => id).reverse();

    for (const path of [`search/pos?${BOX}`, `positSearch?${BOX}&${lastDay()}`]) {
      const all = await pages(path);
      expect(all.map((page) => page.attribute('pageElements'))).toEqual(['250', '250', '250']);
      expect(all.flatMap(idsIn)).toEqual(newestFirst);

      const open = await pages(path, as(ACCOUNTS.unprivileged));
      expect(open.map((page) => page.attribute('pageElements'))).toEqual(['250', '125']);
      expect(open.flatMap(idsIn)).toEqual(newestFirst.filter((_, index) => index % 2 === 1));
    }
    const kml = await as(ACCOUNTS.main, { Accept: 'application/kml' }).get(`search/pos?${BOX}`);
    expect(kml.headers.get('link')).toMatch(/nextTime=.*rel="next"$/);
  });

  test("takes a link in the specification's form, where nextTime stands in for end", async () => {
    const { publish, xml, get } = await openEdition();
    await publish({ id: 'old', positions: [fix('a', 3 * HOUR)] }, { id: 'new', positions: [fix('b', HOUR)] });
    const path = `positSearch/?content=full&${BOX}&start=${ago(DAY)}`;

    expect(idsIn(await xml(`${path}&nextTime=${ago(2 * HOUR).replace('Z', ':001')}`))).toEqual(['old']);
    const refused = await get(`${path}&nextTime=${ago(0)}&nextRow=first`);
    expect([refused.status, await refused.text()]).toEqual([400, expect.stringContaining('nextRow')]);
  });

  test('a search has the published positions, and positSearch those in the box and the period', async () => {
    const { publish, send, xml } = await openEdition();
    await publish({ id: 'a', positions: [fix('p1', 2 * DAY, 79.5), fix('p2', HOUR, 70)] });
    const update = positionRecord({ positions: [fix('p3', 9 * MINUTE, 80), fix('p4', MINUTE, 80.5)] });
    await send('PUT', `update/pos?${keyOf('a')}`, toXml(update));

    expect(placesIn(await xml(`search/pos?${BOX}&VesselName=Another`))).toEqual(['79.5 5', '70 5']);
    expect(placesIn(await xml(`positSearch?${BOX}&${lastDay()}`))).toEqual(['80.5 5', '80 5']);
    expect(placesIn(await xml(`positSearch?${keyOf('a')}`))).toEqual(['80.5 5', '80 5', '70 5']);
  });

  test('end alone is the 24 hours before it, and num is unknown', async () => {
    const { publish, xml, get } = await openEdition();
    await publish({ id: 'a', positions: [fix('p', MINUTE)] });

    expect(idsIn(await xml(`search/pos?${BOX}&end=${ago(-23 * HOUR)}`))).toEqual(['a']);
    expect(idsIn(await xml(`search/pos?${BOX}&end=${ago(-25 * HOUR)}`))).toEqual([]);
    expect((await get('search/pos?num=2')).status).toBe(400);
  });
});
