import type { Shape } from '../../../../formats/pidf-lo/index.js';
import type { Variant } from '../../../host/variant.js';
import { centreOf } from '../../core/shapes.js';
import { fault, type Alter } from '../alterations.js';
import { lostError } from '../reference/model.js';

const readAs =
  (edit: (shape: Shape) => Shape): Alter =>
  (reference) => ({
    route: (query) => reference.route({ ...query, shape: query.shape && edit(query.shape) }),
  });

const refusing = (isRefused: (shape: Shape) => boolean): Alter =>
  readAs((shape) => (isRefused(shape) ? lostError('locationInvalid', 'The shape is not supported.') : shape));

const byCentre = readAs((shape) => ({ type: 'Point', centre: centreOf(shape) }));

export const shapeFaults: Variant[] = [
  fault(
    'takes-only-points',
    'shape.understood',
    'Any shape but a Point is locationInvalid.',
    refusing(({ type }) => type !== 'Point'),
  ),
  fault(
    'refuses-an-altitude',
    'shape.understood',
    'A Point with an altitude is locationInvalid.',
    refusing((shape) => shape.type === 'Point' && shape.centre.length > 2),
  ),
  fault('routes-a-shape-by-its-centre', 'shape.intersects', 'Only the centre of a shape is looked up.', byCentre),
  fault(
    'routes-an-arc-band-by-its-origin',
    'shape.intersects',
    'An ArcBand is routed by the point that it is drawn around.',
    readAs((shape) => (shape.type === 'ArcBand' ? { type: 'Point', centre: shape.centre } : shape)),
  ),
  fault(
    'takes-the-first-overlap',
    'shape.greatest-overlap',
    'A shape goes to the oldest boundary that it meets.',
    (reference) => ({
      overlapping(candidates, footprint) {
        const met = reference.overlapping(candidates, footprint);
        return candidates.filter((each) => met.includes(each));
      },
    }),
  ),
];
