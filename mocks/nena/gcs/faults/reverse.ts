import { moved, type Civic, type Shape } from '../../../../formats/pidf-lo/index.js';
import type { Alteration } from '../../../host/definition.js';
import { decline } from '../../core/conversion/index.js';
import type { Parts } from '../../parts.js';
import { fault, without } from './making.js';

const reversing =
  (edit: (civic: Civic) => Civic): Alteration<Parts> =>
  (reference) => ({
    gcsReverse(shape) {
      const civic = reference.gcsReverse(shape)?.civic;
      return civic && { civic: edit(civic) };
    },
  });

const refusing =
  (...types: Shape['type'][]): Alteration<Parts> =>
  (reference) => ({
    gcsReverse: (shape) =>
      types.includes(shape.type) ? decline('unsuitable', 'Unsupported shape.') : reference.gcsReverse(shape),
  });

export const reverseFaults = [
  fault('reads-longitude-first', 'reverse.address', 'A position is read longitude first.', (reference) => ({
    gcsCentre: (shape) => reference.gcsCentre(shape).toReversed(),
  })),
  fault('not-the-nearest', 'reverse.address', 'The answer is an address some way off.', (reference) => ({
    gcsCentre: (shape) => moved(reference.gcsCentre(shape), 200, 100),
  })),
  fault('roads-only', 'reverse.nearest', 'Address points are not used for reverse geocoding.', () => ({
    gcsNearestPoint: () => undefined,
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
    gcsRead: (document) =>
      document.includes('EPSG::4979') ? decline('malformed', 'Unknown srsName.') : reference.gcsRead(document),
  })),
  fault(
    'arc-band-is-its-origin',
    'reverse.arc-band',
    'An arc band is taken for the point that it is drawn around.',
    (reference) => ({
      gcsCentre: (shape) => ('centre' in shape ? shape.centre : reference.gcsCentre(shape)),
    }),
  ),
  fault('nearest-on-earth', 'reverse.far-away', 'The nearest address is given, however far away it is.', () => ({
    gcsReach: () => 21_000_000,
  })),
];
