import { positionsOf } from '../../../../formats/geopackage/geometry.js';
import type { Civic, CivicName } from '../../../../formats/pidf-lo/index.js';
import { rangeOf } from '../../core/conversion/index.js';
import { fault, withDirectionsSwapped, without, type Alter } from '../alterations.js';

/** Tries some values in place of those that were asked for, as a query without those columns would. */
const ignoring =
  (names: CivicName[], instead: Civic = {}): Alter =>
  (reference) => ({
    geocode: (civic) => reference.geocode({ ...without(civic, names), ...instead }) ?? reference.geocode(civic),
  });

export const geocodeFaults = [
  fault('axes-swapped', 'geocode.address-point', 'The longitude is written first.', (reference) => ({
    shapeAt: ({ position, source }) => reference.shapeAt({ position: position.toReversed(), source }),
  })),
  fault('three-decimals-cut', 'geocode.close', 'Coordinates are cut to three decimals.', (reference) => ({
    shapeAt: ({ position, source }) =>
      reference.shapeAt({ position: position.map((each) => Math.trunc(each * 1000) / 1000), source }),
  })),
  fault('circle-covers-the-county', 'geocode.close', 'Every answer is a circle with a radius of 20 km.', () => ({
    shapeAt: ({ position: centre }) => ({ type: 'Circle', centre, radius: 20_000 }),
  })),
  fault('setback-is-in-feet', 'geocode.on-the-line', 'A setback of 100 feet is taken for 100 m.', (reference) => ({
    setback: (match) => 10 * reference.setback(match),
  })),
  fault(
    'names-must-be-ascii',
    'geocode.address-point',
    'A street with an accent or an apostrophe is not found.',
    (reference) => ({
      geocode: (civic) => (/[^\w ]/.test(civic.RD ?? '') ? undefined : reference.geocode(civic)),
    }),
  ),
  fault(
    'road-before-point',
    'geocode.prefers-point',
    'A centre line is used even where there is an address point.',
    (reference) => ({
      addressPoint: (civic) => (reference.roadSide(civic) ? undefined : reference.addressPoint(civic)),
    }),
  ),
  fault(
    'direction-ignored',
    'geocode.whole-address',
    'North and South are the same street.',
    ignoring(['PRD'], { PRD: 'North' }),
  ),
  fault(
    'street-type-ignored',
    'geocode.whole-address',
    'An Avenue is taken for the Street of that name.',
    ignoring(['STS'], { STS: 'Street' }),
  ),
  fault(
    'reads-directions-swapped',
    'geocode.whole-address',
    'Of a street with two directions, PRD is taken for the one after its name.',
    (reference) => ({
      geocode: (civic) => reference.geocode(civic.PRD && civic.POD ? withDirectionsSwapped(civic) : civic),
    }),
  ),
  fault('suffix-ignored', 'geocode.whole-address', 'The suffix of a house number is dropped.', ignoring(['HNS'])),
  fault(
    'place-ignored',
    'geocode.place',
    'Only the street and the number are compared.',
    ignoring(['country', 'A1', 'A2', 'A3', 'A4', 'A5', 'PC', 'PCN']),
  ),
  fault('town-ignored', 'geocode.place', 'Of two towns with the same address, the first is taken.', (reference) => {
    const towns = new Map<string | undefined, Civic>();
    return {
      geocode(civic) {
        const first = towns.get(civic.RD) ?? civic;
        towns.set(civic.RD, first);
        return reference.geocode({ ...civic, A3: first.A3, PC: first.PC, PCN: first.PCN }) ?? reference.geocode(civic);
      },
    };
  }),
  fault('no-centre-lines', 'geocode.centre-line', 'Only address points are searched.', () => ({
    roadSide: () => undefined,
  })),
  fault('wrong-block', 'geocode.centre-line', 'The number is placed on the next block.', (reference) => ({
    share: (match) => reference.share(match) + 1,
  })),
  fault(
    'bends-ignored',
    'geocode.on-the-line',
    "The number is placed on the straight line between the road's ends.",
    (reference) => ({
      placeAlong(geometry, share, right) {
        const all = positionsOf(geometry);
        return reference.placeAlong(
          { type: 'LineString', coordinates: [...all.slice(0, 1), ...all.slice(-1)] },
          share,
          right,
        );
      },
    }),
  ),
  fault('range-ends-excluded', 'geocode.centre-line', 'The last number of a range is not in it.', (reference) => ({
    sideHolds: (road, side, number) => number !== rangeOf(road, side)?.to && reference.sideHolds(road, side, number),
  })),
  fault('parity-ignored', 'geocode.side', 'The first side whose range spans the number is taken.', (reference) => ({
    sideHolds: (road, side, number) =>
      reference.sideHolds({ ...road, properties: { ...road.properties, Parity_L: 'B', Parity_R: 'B' } }, side, number),
  })),
  fault('sides-swapped', 'geocode.side', 'The place is set back on the other side of the road.', (reference) => ({
    setback: (match) => -reference.setback(match),
  })),
  fault('wrong-end', 'geocode.direction', 'Numbers are counted from the end of the line.', (reference) => ({
    share: (match) => 1 - reference.share(match),
  })),
  fault(
    'ranges-always-ascend',
    'geocode.direction',
    'A descending range is counted from its lowest number.',
    (reference) => ({
      share(match) {
        const { from = 0, to = 0 } = rangeOf(match.feature, match.side) ?? {};
        return from > to ? 1 - reference.share(match) : reference.share(match);
      },
    }),
  ),
  fault('middle-of-the-block', 'geocode.in-proportion', 'Every number is placed halfway along its line.', () => ({
    share: () => 0.5,
  })),
  fault(
    'any-number-matches',
    'geocode.out-of-range',
    'A number in no range is placed on some block of the street.',
    (reference, live) => ({
      roadSide: (civic) =>
        reference.roadSide(civic) ?? (civic.HNO === '101' ? undefined : live.roadSide({ ...civic, HNO: '101' })),
    }),
  ),
];
