import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ALDER_FALLS, position, townFeature } from '../../fixtures/nena/plan.js';
import { metresApart } from '../../formats/geometry/distances.js';
import { writePidfLo } from '../../formats/pidf-lo/index.js';
import { tempFolder } from '../support/folders.js';
import { gcsAt, shapesAt } from '../support/locations.js';
import { runningMock } from '../support/running-mock.js';
import { address, nenaMock } from './nena-support.js';

const MILL = { country: 'US', A1: 'VT', A3: 'Alder Falls', RD: 'Mill', STS: 'Street', HNO: '121' };
const MILL_AT = position(0.21, 1.06);

async function service(options = {}) {
  const nena = await nenaMock({ http: true, ...options });
  return { ...nena, ...gcsAt(nena.target.url) };
}

test('an address is found by its legacy form, and not with a part that it lacks', async () => {
  const { convert } = await service();

  expect((await convert({ civic: { RD: 'MILL', STS: 'ST', HNO: '0121', A2: 'TAMARACK' } })).shape.centre).toEqual(
    MILL_AT,
  );
  for (const change of [
    { PRD: 'North' },
    { STS: 'Avenue' },
    { A3: 'Belle Rivière' },
    { HNO: '12x' },
    { HNO: undefined },
  ])
    expect((await convert({ civic: { ...MILL, ...change } })).status).toBe(468);
});

test('a unit is told from its building, and an address of two towns needs its town', async () => {
  const { convert, act } = await service();
  const placed = (number, fields, east) => ({
    ...address(number, { St_Name: 'Elm', LSt_Name: null, Add_Number: 5, Longitude: null, Latitude: null, ...fields }),
    geometry: townFeature(
      ALDER_FALLS,
      'SiteStructureAddressPoint',
      'SSAP:0',
      {},
      { type: 'Point', coordinates: position(east, 2) },
    ).geometry,
  });
  await act('publish', [placed(1, { UnitValue: '2' }, 1), placed(2, {}, 2), placed(3, { A3: 'Belle Rivière' }, 6)]);
  const elm = { RD: 'Elm', HNO: '5' };

  expect((await convert({ civic: { ...elm, A3: 'Alder Falls', UNIT_VALUE: '2' } })).shape.centre).toEqual(
    position(1, 2),
  );
  expect((await convert({ civic: { ...elm, A3: 'Alder Falls' } })).shape.centre).toEqual(position(2, 2));
  expect((await convert({ civic: elm })).status).toBe(468);
});

test('a descending range runs over the parts of a line, and not over the gap between them', async () => {
  const { mock, convert } = await service();
  const ranges = { FromAddr_L: 101, ToAddr_L: 1, Parity_L: 'O', FromAddr_R: 0, ToAddr_R: 0, Parity_R: 'Z' };
  const place = { Country_L: 'US', Country_R: 'US', A1_L: 'VT', A1_R: 'VT' };
  const geometry = {
    type: 'MultiLineString',
    coordinates: [
      [position(0, 0.3), position(1, 0.3)],
      [position(3, 0.3), position(4, 0.3)],
    ],
  };
  const { properties } = townFeature(
    ALDER_FALLS,
    'RoadCenterLine',
    'RCL:900',
    { St_Name: 'Split', ...ranges, ...place },
    geometry,
  );
  const content = Buffer.from(
    JSON.stringify({ type: 'FeatureCollection', features: [{ type: 'Feature', properties, geometry }] }),
  );
  await mock.instance.act('publish', { name: 'RoadCenterLine.geojson', content });

  const { shape } = await convert({ civic: { RD: 'Split', HNO: '21' } });

  expect(metresApart(shape.centre, position(3.6, 0.33))).toBeLessThan(1);
  expect((await convert({ shape })).civic).toEqual({ country: 'US', A1: 'VT', RD: 'Split', HNO: '21' });
  for (const HNO of ['0', '22', '103']) expect((await convert({ civic: { RD: 'Split', HNO } })).status).toBe(468);
});

test('every shape is converted, and a place in the county with nothing near gets 468', async () => {
  const { convert } = await service();

  for (const shape of shapesAt(MILL_AT)) expect((await convert({ shape })).civic).toMatchObject(MILL);
  expect((await convert({ shape: { type: 'Point', centre: position(2, 0.02) } })).status).toBe(468);
  expect((await convert({ shape: { type: 'Circle', centre: position(2, 0.02), radius: 500 } })).status).toBe(200);
});

test('bad input gets 454 and its cause', async () => {
  const { post } = await service();
  const good = writePidfLo({ locations: [{ civic: MILL }] });
  const cases = [
    ['Geocode', good, /JSON string/],
    ['Geocode', JSON.stringify({ good }), /JSON string/],
    ['Geocode', JSON.stringify(good.slice(0, -20)), /not well-formed/],
    ['Geocode', JSON.stringify('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'), /DOCTYPE/],
    ['Geocode', JSON.stringify('<a>'.repeat(200)), /xmlDepth/],
    ['ReverseGeocode', JSON.stringify(good), /no geodetic shape/],
  ];

  for (const [operation, body, cause] of cases)
    expect(await post(operation, body)).toMatchObject({ status: 454, text: expect.stringMatching(cause) });
});

test('the sample referral stays within the mock, and referrals.json replaces it', async () => {
  const larch = { civic: { ...MILL, A2: 'Larch County' } };
  const data = tempFolder();
  writeFileSync(
    join(data, 'referrals.json'),
    JSON.stringify([{ civic: { A1: 'NH' }, gcs: 'https://gcs.example/Gcs/' }]),
  );
  const [sample, own] = [await service(), await service({ data })];

  expect(await sample.convert(larch)).toMatchObject({
    status: 307,
    location: `${sample.target.url}/Gcs/neighbour/v1/Geocode`,
  });
  expect(await own.convert({ civic: { ...MILL, A1: 'NH' } })).toMatchObject({
    status: 307,
    location: 'https://gcs.example/Gcs/v1/Geocode',
  });
  expect((await own.convert(larch)).status).toBe(468);
  expect((await own.convert({ civic: { ...MILL, A1: 'ME' } })).status).toBe(469);
});

test('a bad referrals.json stops the mock, and names the entry', async () => {
  const data = tempFolder();
  writeFileSync(join(data, 'referrals.json'), JSON.stringify([{ box: [1, 2], gcs: 'https://gcs.example/' }]));

  await expect(runningMock('nena', { http: true, data })).rejects.toThrow(/referrals\.json: entry 1/);
});
