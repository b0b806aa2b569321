import { moved, type Civic, type Shape } from '../../../../formats/pidf-lo/index.js';
import { decline } from '../../core/conversion/index.js';
import { fault, without, type Alter } from '../alterations.js';

const reversing =
  (edit: (civic: Civic) => Civic): Alter =>
  (reference) => ({
    reverse(shape) {
      const civic = reference.reverse(shape)?.civic;
      return civic && { civic: edit(civic) };
    },
  });

const refusing =
  (...types: Shape['type'][]): Alter =>
  (reference) => ({
    reverse: (shape) =>
      types.includes(shape.type) ? decline('unsuitable', 'Unsupported shape.') : reference.reverse(shape),
  });

export const reverseFaults = [
  fault('reads-longitude-first', 'reverse.address', 'A position is read longitude first.', (reference) => ({
    centre: (shape) => reference.centre(shape).toReversed(),
  })),
  fault('not-the-nearest', 'reverse.address', 'The answer is an address some way off.', (reference) => ({
    centre: (shape) => moved(reference.centre(shape), 200, 100),
  })),
  fault('roads-only', 'reverse.nearest', 'Address points are not used for reverse geocoding.', () => ({
    nearestPoint: () => undefined,
  })),
  fault(
    'town-in-the-wrong-element',
    'reverse.elements',
    'A3 holds the county.',
    reversing((civic) => ({ ...civic, A3: civic.A2 })),
  ),
  fault(
    'street-type-dropped',
    'reverse.complete',
    'The answer has no street type.',
    reversing((civic) => without(civic, ['STS'])),
  ),
  fault(
    'points-only',
    'reverse.shapes',
    'Only a Point is converted.',
    refusing('Circle', 'Ellipse', 'ArcBand', 'Polygon', 'Sphere', 'Ellipsoid', 'Prism'),
  ),
  fault('heights-refused', 'reverse.shapes', 'A shape in three dimensions is refused.', (reference) => ({
    read: (document) =>
      document.includes('EPSG::4979') ? decline('malformed', 'Unknown srsName.') : reference.read(document),
  })),
  fault(
    'arc-band-is-its-origin',
    'reverse.arc-band',
    'An arc band is taken for the point that it is drawn around.',
    (reference) => ({
      centre: (shape) => ('centre' in shape ? shape.centre : reference.centre(shape)),
    }),
  ),
  fault('nearest-on-earth', 'reverse.far-away', 'The nearest address is given, however far away it is.', () => ({
    reach: () => 21_000_000,
  })),
];
