import type { Position } from 'geojson';
import { moved, type Shape } from '../../../formats/pidf-lo/index.js';
import { variantsOf, withChoices, type Variant } from '../../host/definition.js';
import { decline, forgiving } from '../core/conversion/index.js';
import { wireVariants } from '../core/conversion/variants.js';
import type { Parts } from '../parts.js';
import { documentFaults } from './faults/documents.js';
import { geocodeFaults } from './faults/geocode.js';
import { provisioningFaults } from './faults/provisioning.js';
import { reverseFaults } from './faults/reverse.js';

const { dialect } = variantsOf<Parts>('nena-gcs');

const shaped = (name: string, description: string, gcsShapeAt: (centre: Position) => Shape): Variant<Parts> =>
  dialect(`gcs-shape-is-${name}`, description, () => ({ gcsShapeAt }));

const dialects = [
  shaped('circle', 'The answer is a circle, with coordinates of four decimals.', (centre) => ({
    type: 'Circle',
    centre: centre.map((each) => Number(each.toFixed(4))),
    radius: 40,
  })),
  shaped('wide-circle', 'The answer is a circle of 150 m, whose centre is 120 m off.', (centre) => ({
    type: 'Circle',
    centre: moved(centre, 120, 30),
    radius: 150,
  })),
  shaped('prism', 'The answer is a prism.', (centre) => ({
    type: 'Prism',
    ring: [315, 225, 135, 45, 315].map((bearing) => [...moved(centre, 20, bearing), 200]),
    height: 8,
  })),
  dialect('gcs-setback-is-none', 'An interpolated place is on the centre line.', () => ({ gcsSetback: () => 0 })),
  dialect(
    'gcs-setback-is-deep',
    'An interpolated place is 30 m from the road, and kept clear of its ends.',
    (reference) => ({
      gcsSetback: (match) => 3 * reference.gcsSetback(match),
      gcsShare: (match) => 0.08 + 0.84 * reference.gcsShare(match),
    }),
  ),
  dialect(
    'gcs-echoes-the-input',
    'The answer is a compound location, in a device, that repeats what was asked.',
    (reference) => ({
      gcsResults: (locations, input) =>
        reference
          .gcsResults(locations, input)
          .map((result) => ({ [input]: locations[0]?.[input], ...result, holder: 'device' })),
    }),
  ),
  dialect('gcs-forgives-misspellings', 'An unknown street is taken for one with a similar name.', (reference) => ({
    gcsGeocode: forgiving(reference.gcsGeocode),
  })),
  dialect('gcs-refuses-two-tuples', 'Two places in holders of one kind are refused (RFC 5491, 3).', (reference) => ({
    gcsResults: (locations, input) =>
      new Set(locations.map(({ holder }) => holder)).size < locations.length
        ? decline('unsuitable', 'Send one place in each kind of holder.')
        : reference.gcsResults(locations, input),
  })),
  dialect('gcs-answers-in-capitals', 'A civic address is in capitals.', (reference) => ({
    gcsReverse(shape) {
      const civic = reference.gcsReverse(shape)?.civic;
      return (
        civic && { civic: Object.fromEntries(Object.entries(civic).map(([name, text]) => [name, text.toUpperCase()])) }
      );
    },
  })),
];

export const gcsVariants: Variant<Parts>[] = [
  ...wireVariants<'gcsWire', Parts>('gcs', 'gcsWire'),
  ...geocodeFaults,
  ...documentFaults,
  ...reverseFaults,
  ...provisioningFaults,
  ...withChoices(dialects, { 'gcs shape': /^gcs-shape-/, 'gcs setback': /^gcs-setback-/ }),
];
