import { envelopeAround } from '../../../../formats/geopackage/geometry.js';
import { moved } from '../../../../formats/geometry/distances.js';
import type { Civic, Shape } from '../../../../formats/pidf-lo/index.js';
import { decline } from '../../core/conversion/index.js';
import { fault, withDirectionsSwapped, without, type Alter } from '../alterations.js';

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
    'writes-directions-swapped',
    'reverse.directions',
    'PRD and POD change places.',
    reversing(withDirectionsSwapped),
  ),
  fault('pcn-is-the-msag-community', 'reverse.postal-community', 'PCN is filled from MSAGComm.', (reference) => ({
    addressOf: (point) =>
      reference.addressOf({
        ...point,
        properties: { ...point.properties, Post_Comm: point.properties.MSAGComm ?? null },
      }),
  })),
  fault(
    'polygon-is-its-box',
    'reverse.shapes',
    'A polygon is taken for the middle of its bounding box.',
    (reference) => ({
      centre(shape) {
        const box = 'ring' in shape && envelopeAround(shape.ring);
        return box ? [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2] : reference.centre(shape);
      },
    }),
  ),
  fault('polygon-is-its-first-corner', 'reverse.centroid', 'A polygon is taken for its first corner.', (reference) => ({
    centre: (shape) => ('ring' in shape && shape.ring[0]) || reference.centre(shape),
  })),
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
