import SwaggerParser from '@apidevtools/swagger-parser';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../formats/errors.js';
import { documentOf, PROFILES, spatialInterface } from '../../formats/nena/api.js';
import { loadApi, operationsIn } from '../../formats/openapi.js';
import { tempFile } from '../support/folders.js';

const [prose, openapi] = await Promise.all([spatialInterface('prose'), spatialInterface('openapi')]);
const DATE = '2026-03-01T10:00:00-05:00';
const pageOf = (member: string, ...items: unknown[]) => ({ count: items.length, totalCount: 9, [member]: items });
const history = (...items: unknown[]) => ['GET', '/transactions', 200, pageOf('transactions', ...items)] as const;

describe.each(PROFILES)('the %s document', (profile) => {
  test('is valid OpenAPI 3.0, and is loaded once', async () => {
    await expect(SwaggerParser.validate(documentOf(profile))).resolves.toMatchObject({ openapi: '3.0.3' });
    expect(spatialInterface(profile)).toBe(spatialInterface(profile));
  });

  test('takes the three forms of a notification and no other', async () => {
    const api = await spatialInterface(profile);
    const fits = (body: unknown) => api.schemaProblems('Notification', body).length === 0;
    const event = { id: '7', count: 2 };

    expect([event, [event, event], ['7', '8']].map(fits)).toEqual([true, true, true]);
    expect([{}, [], '7', null, [event, '8']].filter(fits)).toEqual([]);
  });
});

test('each profile has its own Transaction, which may have more members', () => {
  const gap = { id: '18446744073709551615', transactionDate: DATE, operationsCount: 0, author: 'county' };
  const itemised = {
    id: '7',
    transactionDate: DATE,
    modifiedItems: [{ itemName: 'PsapPolygon', insertCount: 1, updateCount: 0, deleteCount: 0 }],
  };

  expect(prose.problems(...history(gap))).toEqual([]);
  expect(openapi.problems(...history(itemised))).toEqual([]);
  expect(prose.problems(...history(gap, itemised))).toEqual([
    "transactions[1] must have required property 'operationsCount'",
  ]);
  expect(openapi.problems(...history(gap))).toEqual(["transactions[0] must have required property 'modifiedItems'"]);
});

test('problems name the member, and there are only a few', () => {
  const wrong = { id: 7, transactionDate: '2026-03-01 10:00', operationsCount: -1 };

  expect(prose.problems(...history(wrong))).toEqual([
    'transactions[0].id must be string',
    'transactions[0].transactionDate must match format "date-time"',
    'transactions[0].operationsCount must be >= 0',
  ]);
  expect(prose.problems(...history(...Array(500).fill(wrong)))).toHaveLength(10);
  expect(prose.problems('get', '/Versions', 200, null)).toEqual(['the body must be object']);
});

test.each([
  [{ mediaType: 'application/zip' }, true, false],
  [{ mimeType: 'application/zip' }, true, true],
  [{}, false, false],
])('a format with %j fits prose: %s, openapi: %s', (type, ...fits) => {
  const body = pageOf('formats', { name: 'shp', description: 'Shapefile', version: '1', ...type });

  expect([prose, openapi].map((api) => api.problems('GET', '/formats/supported', 200, body).length === 0)).toEqual(
    fits,
  );
});

test("only the openapi profile makes a subscriber's id a UUID", () => {
  const reply = [
    'POST',
    '/subscribers/subscribe',
    200,
    { id: '12', name: 'ECRF', url: 'https://ecrf.example/', expires: DATE },
  ] as const;

  expect(prose.problems(...reply)).toEqual([]);
  expect(openapi.problems(...reply)).toEqual(['id must match format "uuid"']);
});

test('an undeclared operation or status is a problem, and the body of a refusal is free', () => {
  expect(openapi.problems('GET', '/snapshot', 200, {})).toEqual(['there is no operation GET /snapshot']);
  expect(prose.problems('GET', '/transactions', 500, {})).toEqual([
    'GET /transactions does not declare the status 500',
  ]);
  expect(prose.problems('GET', '/transactions', 454, 'anything')).toEqual([]);
});

test('operations are listed with their references followed', () => {
  expect(operationsIn(documentOf('openapi')).find(({ id }) => id === 'committed')).toMatchObject({
    method: 'GET',
    template: '/subscribers/{subscriberId}/committed',
    parameters: [
      { name: 'subscriberId', in: 'path', schema: { format: 'uuid' } },
      { name: 'limit' },
      { name: 'start', schema: { minimum: 1 } },
    ],
    statuses: [200, 454, 480],
    mediaTypes: ['application/json'],
  });
});

test.each([
  ['{', 'JSON'],
  ['{"openapi":"3.0.3","paths":{"/a":{"$ref":"other.json#/a"}}}', 'it refers to other.json#/a, outside itself'],
  ['{"openapi":"3.0.3","info":{"version":"1"},"paths":{"/a":{"$ref":"#/nowhere"}}}', 'nowhere'],
])('the document %s is refused', async (text, cause) => {
  const loading = loadApi(tempFile('api.json', text));

  await expect(loading).rejects.toThrow(InputError);
  await expect(loading).rejects.toThrow(cause);
});
