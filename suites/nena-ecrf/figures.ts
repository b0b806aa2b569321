/** The boundaries that the probe plants, with the points that they decide. */
import { polygonsOf } from '../../formats/nena/areas.js';
import { NO_RESPONDER } from '../../formats/lost/protocol.js';
import type { Shape } from '../../formats/pidf-lo/index.js';
import type { KnownFeature } from '../common/nena/known.js';
import { box, notchedHalves, type Ring } from '../common/nena/drawing.js';
import { EAST, WEST, WHOLE, type Cell, type Plot } from './plot.js';
import type { Spots } from './spots.js';

export interface Figure {
  cell: Cell;
  features: KnownFeature[];
  spots: Spots;
}

/** Shapes on the concave figure. The bay is a C that opens to the east, and the tongue fills it from 3 to 7. */
function shapesOn(plot: Plot, bay: KnownFeature, tongue: KnownFeature): Spots {
  const { step } = plot.site;
  const beside = [plot.spot('concave', 1.5, 5, bay), plot.spot('concave', 5, 5, tongue)];
  const spot = (kind: 'offCentre' | 'straddling', owner: KnownFeature, shape: Shape): Spots[number] => {
    const middle = plot.spot('concave', 5, 5, owner);
    return { ...middle, kind, shape, beside, place: 'centre' in shape ? shape.centre : middle.place };
  };
  const polygon = (ring: Ring): Shape => ({ type: 'Polygon', ring: polygonsOf(plot.shape('concave', [ring])).flat(2) });
  const band = { innerRadius: 3 * step, outerRadius: 4 * step, startAngle: 0, openingAngle: 20 };
  const axes = { semiMajorAxis: 2 * step, semiMinorAxis: step, orientation: 90 };
  return [
    // Both lie wholly in the bay, but the centroid of one and the origin of the other are in the tongue.
    spot('offCentre', bay, polygon([1.5, 1, 6.5, 1, 6.5, 2, 2, 2, 2, 8, 6.5, 8, 6.5, 9, 1.5, 9])),
    spot('offCentre', bay, { type: 'ArcBand', centre: plot.at('concave', 5, 5), ...band }),
    // Its centre is in the tongue, but five ninths of it are in the bay.
    spot('straddling', bay, polygon(box(3.5, 0.5, 6.5, 9.5))),
    spot('straddling', bay, { type: 'Circle', centre: plot.at('concave', 2.4, 5), radius: 1.5 * step }),
    spot('straddling', tongue, { type: 'Ellipse', centre: plot.at('concave', 3.8, 5), ...axes }),
    spot('straddling', tongue, polygon(box(2, 4, 6, 6))),
  ];
}

/** A tongue of one boundary reaches into the bay of another, so each lies within the other's bounding box. */
function concave(plot: Plot): Figure {
  const bay = plot.boundary('concave', [[[0, 0, 7, 0, 7, 3, 3, 3, 3, 7, 7, 7, 7, 10, 0, 10]]]);
  const tongue = plot.boundary('concave', [[[7, 0, 10, 0, 10, 10, 7, 10, 7, 7, 3, 7, 3, 3, 7, 3]]]);
  return {
    cell: 'concave',
    features: [bay, tongue],
    spots: [
      { kind: 'concave', ...plot.spot('concave', 5, 5, tongue) },
      { kind: 'concave', ...plot.spot('concave', 6, 2, bay) },
      { kind: 'concave', ...plot.spot('concave', 6, 8, bay) },
      { kind: 'border', ...plot.spot('concave', 2.5, 5, bay) },
      { kind: 'border', ...plot.spot('concave', 3.5, 5, tongue) },
      ...shapesOn(plot, bay, tongue),
    ],
  };
}

/** One island comes before the boundary around it and one after, whichever a server that fills holes would prefer. */
function holes(plot: Plot): Figure {
  const [west, east] = [box(1, 3, 4, 7), box(6, 3, 9, 7)];
  const first = plot.boundary('hole', [[west]]);
  const around = plot.boundary('hole', [[WHOLE, west, east]]);
  const last = plot.boundary('hole', [[east]]);
  return {
    cell: 'hole',
    features: [first, around, last],
    spots: [
      { kind: 'hole', ...plot.spot('hole', 2.5, 5, first) },
      { kind: 'hole', ...plot.spot('hole', 7.5, 5, last) },
      { kind: 'hole', ...plot.spot('hole', 5, 5, around) },
    ],
  };
}

/** Another boundary lies between the two parts, so a lost part is not made good as a gap. */
function parts(plot: Plot): Figure {
  const split = plot.boundary('part', [[box(0, 0, 4, 10)], [box(8, 0, 10, 10)]]);
  const between = plot.boundary('part', [[box(4, 0, 8, 10)]]);
  return {
    cell: 'part',
    features: [split, between],
    spots: [
      { kind: 'part', ...plot.spot('part', 2, 5, split) },
      { kind: 'part', ...plot.spot('part', 6, 5, between) },
      { kind: 'part', ...plot.spot('part', 8.7, 5, split) },
    ],
  };
}

function noResponder(plot: Plot): Figure {
  const cell = 'notImplemented';
  const served = plot.boundary(cell, [[WEST]]);
  const unserved = plot.boundary(cell, [[EAST]], { ServiceURI: NO_RESPONDER });
  const beside = [plot.spot(cell, 2.5, 5, served)];
  return { cell, features: [served, unserved], spots: [{ kind: cell, ...plot.spot(cell, 7.5, 5, unserved), beside }] };
}

/**
 * Two boundaries share a border, but for a square in its middle that both avoid or both claim. A gap is thus closed on
 * all sides, and cannot be taken for the outside.
 */
function flaw(plot: Plot, kind: 'gap' | 'smallGap' | 'overlap' | 'smallOverlap'): Figure {
  const half = kind.startsWith('small') ? 0.5 / plot.site.step : 3;
  const reach = /gap/i.test(kind) ? -half : half;
  const [westRing, eastRing] = notchedHalves(half, reach);
  const [west, east] = [plot.boundary(kind, [[westRing]]), plot.boundary(kind, [[eastRing]])];
  const beside = [plot.spot(kind, 1, 5, west), plot.spot(kind, 9, 5, east)];
  const spots = [5, 5 + half / 2].map((across) => ({ kind, ...plot.spot(kind, across, 5, west, east), beside }));
  return { cell: kind, features: [west, east], spots };
}

export const soundFigures = (plot: Plot): Figure[] => [concave, holes, parts, noResponder].map((draw) => draw(plot));

export const flawedFigures = (plot: Plot): Figure[] =>
  (['gap', 'smallGap', 'overlap', 'smallOverlap'] as const).map((kind) => flaw(plot, kind));
