import { describe, expect, test } from 'vitest';
import { positionRecord, type Position } from '../../fixtures/mise/records.js';
import { DAY, isoDateTime } from '../../formats/time.js';
import { loadSchema, toXml, validateXml } from '../../formats/xml/index.js';
import { ACCOUNTS } from '../../mocks/mise/core/accounts.js';
import { schemaPath } from '../../schemas/index.js';
import { batchOf, keyOf, NS, openMise } from './mise-support.js';

const fix = (id: string, lat: number, time?: string): Position => ({ id, lat, lng: 1, time });
const update = (...positions: Position[]) => toXml(positionRecord({ positions }));
const problemsIn = (xml: string, schema: string) => validateXml(xml, loadSchema(schemaPath(`mise/${schema}`))).problems;

describe('publishing', () => {
  const good = batchOf({ id: 'a' }, { id: 'b', positions: [fix('p', 7)] });

  test.each([
    ['a cut-off body', good.slice(0, -9), /line 1: /],
    ['a DOCTYPE', `\n<!DOCTYPE x [<!ENTITY e "e">]>${good}`, /line 2: a DOCTYPE/],
    ['an empty body', '', /empty/],
    ['a bad coordinate', good.replace('<gml:pos>7', '\n\n<gml:pos>north'), /line 3: .*north/],
    ['an unknown element', good.replace('<mda:Position>', '<mda:Extra/><mda:Position>'), /Extra/],
    ['a wrong count', good.replace('"2"', '"3"'), /pageElements is 3/],
    ['a record with no id', batchOf({ id: 'a' }, {}), /RecordIDURI/],
  ])('%s gets a 400 that says why, and stores nothing', async (_, body, cause) => {
    const { send, get } = await openMise();
    const reply = await send('PUT', 'publish/pos', body);
    expect([reply.status, await reply.text()]).toEqual([400, expect.stringMatching(cause)]);
    expect((await get(`retrieve/pos?${keyOf('a')}`)).status).toBe(404);
  });

  test('takes one bare record at its own URL, with the type in upper case', async () => {
    const { send, get } = await openMise();
    const record = toXml(positionRecord({ id: 'a/b é' }));
    expect((await send('PUT', 'publish/POS/other', record)).status).toBe(400);
    expect((await send('PUT', 'publish/POS/a%2fb%20%c3%a9', record)).status).toBe(201);
    expect((await get(`retrieve/track?${keyOf('a/b é')}`)).status).toBe(200);
    expect((await send('DELETE', 'publish/pos/a%zz')).status).toBe(400);
  });

  test('the version document and a recordset fit our schemas', async () => {
    const { get } = await openMise();
    expect(problemsIn(await (await get('publish/version')).text(), 'version.xsd')).toEqual([]);
    expect(problemsIn(good, 'recordset.xsd')).toEqual([]);
  });

  test('a clock that goes forward and back leaves the data as it was', async () => {
    const { instance, publish, ids } = await openMise();
    const before = await ids('search/pos');
    instance.context.clock.move(31 * DAY);
    await publish({ id: 'later' });
    expect(await ids('search/pos')).toEqual(['later']);
    instance.context.clock.move(-31 * DAY);
    expect(await ids('search/pos')).toEqual([...before, 'later'].sort());
  });

  test('a record that has really expired is purged with its terms and places', async () => {
    const { instance, publish } = await openMise();
    const rows = () =>
      ['records', 'terms', 'positions', 'places'].map(
        (table) => instance.context.store.all(`SELECT 1 FROM ${table}`).length,
      );
    const before = rows();
    await publish({ id: 'old', expires: '2001-01-01', vessel: { VesselName: 'Old' }, positions: [fix('p', 1)] });
    expect(rows()).toEqual(before);
  });

  test('a scope opens a record to the nations that it names, and only when it is named', async () => {
    const { send, as } = await openMise();
    const secret = batchOf({
      id: 's',
      vessel: { VesselName: 'S' },
      markings: { indicator: 'LEI', nations: 'USA', releasable: false },
    });
    expect((await send('PUT', 'publish/pos?Scope=Unheard&DataAttribute=COI', secret)).status).toBe(400);
    await send('PUT', 'publish/pos/? Scope=HurricaneKatrina&DataAttribute=COI &Nation=CAN,MEX', secret);
    const scoped = 'search/pos?VesselName=S&scope=HurricaneKatrina';
    const canadian = as(ACCOUNTS.canadian);
    expect(await canadian.ids('search/pos?VesselName=S')).toEqual([]);
    expect(await as(ACCOUNTS.unprivileged).ids(scoped)).toEqual([]);
    const link = (await canadian.xml(scoped)).first('atom:entry/atom:link', NS)!.attribute('href')!;
    expect((await canadian.get(link)).status).toBe(200);
  });
});

describe('position updates', () => {
  test('a reused gml:id is renamed, a retry adds nothing, and other prefixes survive', async () => {
    const { publish, send, get, xml } = await openMise();
    await publish({ id: 'a', positions: [fix('p', 1, '2020-01-01T00:00:00Z')] });
    const body = update(fix('p', 2, '2020-01-02T00:00:00Z')).replace(/\bgml(?=[:=])/g, 'g');
    for (const attempt of [body, body, update(fix('p', 3))]) {
      expect((await send('PUT', `update/pos/?${keyOf('a')}`, attempt)).status).toBe(204);
    }
    const record = await xml(`retrieve/pos?${keyOf('a')}`);
    expect(record.all('//gml:pos', NS).map(({ text }) => text)).toEqual(['1 1', '2 1', '3 1']);
    expect(record.all('//nc:DateTime', NS)).toHaveLength(3);
    expect(problemsIn(await (await get(`retrieve/pos?${keyOf('a')}`)).text(), 'position.xsd')).toEqual([]);
  });

  test('Location finds a position with seven fractional digits, and no older one', async () => {
    const { publish, send, xml } = await openMise();
    await publish({ id: 'a&b', positions: [fix('p', 1, isoDateTime(Date.UTC(2020, 0, 1)))] });
    const reply = await send('PUT', `update/pos?${keyOf('a&b')}`, update(fix('q', 2, '2020-01-01T00:00:05.9876543')));
    const found = await xml(reply.headers.get('location')!);
    expect(found.all('//gml:pos', NS).map(({ text }) => text)).toEqual(['2 1']);
  });
});
