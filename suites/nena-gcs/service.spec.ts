import type { Civic } from '../../formats/pidf-lo/index.js';
import { expect } from '../harness/index.js';
import { checkOperation } from '../common/nena/conversion-checks.js';
import { STAND_INS } from '../common/nena/effects.js';
import { checkVersions } from '../common/nena/versions.js';
import { GEOCODE, pidfLo, REVERSE } from './client.js';
import { check, type Fixtures, type Point } from './suite.js';

const addressDocument = (civic?: Civic): string | undefined => civic && pidfLo({ civic });

const pointDocument = (point?: Point): string | undefined =>
  point && pidfLo({ shape: { type: 'Point', centre: [point.Longitude, point.Latitude] } });

checkVersions<Fixtures>(check, ({ gcs }) => gcs.versions());

checkOperation<Fixtures>(check.with(STAND_INS), {
  label: 'geocode',
  operation: GEOCODE,
  client: ({ gcs }) => gcs,
  good: async ({ given }) => pidfLo({ civic: (await given.site()).civic }),
  absent: async ({ given }) => pidfLo({ civic: await given.nowhere() }),
  referred: ['referredAddress', ({ options }) => addressDocument(options.referredAddress)],
  unserved: ['unservedAddress', ({ options }) => addressDocument(options.unservedAddress)],
  lists454: true,
});

checkOperation<Fixtures>(check.with(STAND_INS), {
  label: 'reverse',
  operation: REVERSE,
  client: ({ gcs }) => gcs,
  good: async ({ given }) => pidfLo({ shape: { type: 'Point', centre: (await given.site()).at } }),
  referred: ['referredPoint', ({ options }) => pointDocument(options.referredPoint)],
  unserved: ['unservedPoint', ({ options }) => pointDocument(options.unservedPoint)],
  lists454: false,
});

check.with(STAND_INS)('no-location-is-refused', ['errors.refused'], async ({ gcs }) => {
  for (const operation of [GEOCODE, REVERSE])
    expect(await gcs.send(operation, pidfLo({})), `${operation.name} of an empty location-info`).toHaveStatus('4xx');
});
