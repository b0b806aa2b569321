import type { Position } from 'geojson';
import { moved } from '../../../../formats/geometry/distances.js';
import type { Shape } from '../../../../formats/pidf-lo/index.js';
import type { Variant } from '../../../host/variant.js';
import { decline, forgiving } from '../../core/conversion/index.js';
import { dialect } from '../alterations.js';

const shaped = (name: string, description: string, shapeAt: (centre: Position) => Shape): Variant =>
  dialect(`shape-is-${name}`, description, () => ({ shapeAt: ({ position }) => shapeAt(position) }));

export const answerDialects = [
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
  dialect('setback-is-none', 'An interpolated place is on the centre line.', () => ({ setback: () => 0 })),
  dialect(
    'setback-is-deep',
    'An interpolated place is 30 m from the road, and kept clear of its ends.',
    (reference) => ({
      setback: (match) => 3 * reference.setback(match),
      share: (match) => 0.08 + 0.84 * reference.share(match),
    }),
  ),
  dialect(
    'echoes-the-input',
    'The answer is a compound location, in a device, that repeats what was asked.',
    (reference) => ({
      results: (locations, input) =>
        reference
          .results(locations, input)
          .map((result) => ({ [input]: locations[0]?.[input], ...result, holder: 'device' })),
    }),
  ),
  dialect('forgives-misspellings', 'An unknown street is taken for one with a similar name.', (reference) => ({
    geocode: forgiving(reference.geocode),
  })),
  dialect('refuses-two-tuples', 'Two places in holders of one kind are refused (RFC 5491, 3).', (reference) => ({
    results: (locations, input) =>
      new Set(locations.map(({ holder }) => holder)).size < locations.length
        ? decline('unsuitable', 'Send one place in each kind of holder.')
        : reference.results(locations, input),
  })),
  dialect('answers-in-capitals', 'A civic address is in capitals.', (reference) => ({
    reverse(shape) {
      const civic = reference.reverse(shape)?.civic;
      return (
        civic && { civic: Object.fromEntries(Object.entries(civic).map(([name, text]) => [name, text.toUpperCase()])) }
      );
    },
  })),
];
