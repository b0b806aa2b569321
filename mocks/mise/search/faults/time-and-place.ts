/** Periods, boxes and the number of positions. */
import { HOUR, SECOND } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { despite, onReplace, onValues } from '../../core/alterations.js';
import { ALWAYS, type Period } from '../../core/model.js';
import { required } from '../../core/request.js';
import { where } from '../../core/tables.js';
import { fault, matchedBy, newestFirst, onBox, onTracks, type Alter } from '../alterations.js';

const onPeriod =
  (edit: (period: Period) => Period): Alter =>
  (reference) => ({
    readPeriod(values) {
      const period = reference.readPeriod(values);
      return period && edit(period);
    },
  });

const zonelessAt =
  (offset: number): Alter =>
  (reference) => ({
    readTime: (name, text) => reference.readTime(name, text) - (/(Z|T.*[+-].*)$/.test(text) ? 0 : offset),
  });

const defaultNum =
  (num: number): Alter =>
  (reference) => ({ readNum: (text) => (text === undefined ? num : reference.readNum(text)) });

export const timeAndPlaceFaults: Variant[] = [
  fault(
    'start-ignored',
    'time.window',
    'start has no effect.',
    onPeriod(({ to }) => ({ ...ALWAYS, to })),
  ),
  fault(
    'end-ignored',
    'time.window',
    'end has no effect.',
    onPeriod(({ from }) => ({ ...ALWAYS, from })),
  ),
  fault(
    'period-finds-nothing',
    'time.window',
    'The period is in seconds, but the stored times are in milliseconds.',
    onPeriod(({ from, to }) => ({ from: from / SECOND, to: to / SECOND })),
  ),
  fault(
    'period-needs-both-ends',
    'time.open-ended',
    'start alone, or end alone, is refused.',
    onValues('search', (values) =>
      values.start || values.end
        ? { ...values, start: required(values, 'start'), end: required(values, 'end') }
        : values,
    ),
  ),
  fault(
    'half-period-ignored',
    'time.open-ended',
    'start alone, or end alone, has no effect.',
    onPeriod((period) => (period.from === ALWAYS.from || period.to === ALWAYS.to ? ALWAYS : period)),
  ),
  fault(
    'zoneless-is-eastern',
    'time.gmt',
    'A time with no zone is read as five hours behind GMT.',
    zonelessAt(-5 * HOUR),
  ),
  fault(
    'zoneless-is-tokyo',
    'time.gmt',
    'A time with no zone is read as nine hours ahead of GMT.',
    zonelessAt(9 * HOUR),
  ),

  fault(
    'box-ignored',
    'box.selects',
    'The box has no effect.',
    matchedBy('box', () => where('TRUE')),
  ),
  fault('box-swaps-axes', 'box.selects', 'gml:pos is read as longitude, then latitude.', (reference) => ({
    readFix(position, xml) {
      const fix = reference.readFix(position, xml);
      return { ...fix, lat: fix.lng, lng: fix.lat };
    },
  })),
  fault(
    'box-drops-signs',
    'box.selects',
    'Coordinates are compared without their signs.',
    matchedBy('box', ({ box }) => {
      const sizes = (...edges: number[]): number[] => edges.map(Math.abs).sort((a, b) => a - b);
      const inside = 'abs(lat) BETWEEN ? AND ? AND abs(lng) BETWEEN ? AND ?';
      return where(
        `row IN (SELECT record FROM positions WHERE ${inside})`,
        ...sizes(box.south, box.north),
        ...sizes(box.west, box.east),
      );
    }),
  ),
  fault(
    'box-ignores-longitude',
    'box.selects',
    'Only latitude is compared.',
    onBox((box) => ({ ...box, west: -180, east: 180 })),
  ),
  fault(
    'box-ignores-latitude',
    'box.selects',
    'Only longitude is compared.',
    onBox((box) => ({ ...box, south: -90, north: 90 })),
  ),
  fault(
    'box-sorts-longitudes',
    'box.antimeridian',
    'The two longitudes are put in order.',
    onBox((box) => ({ ...box, west: Math.min(box.west, box.east), east: Math.max(box.west, box.east) })),
  ),
  fault(
    'box-stops-at-180',
    'box.antimeridian',
    'A box ends at the antimeridian.',
    onBox((box) => (box.west > box.east ? { ...box, east: 180 } : box)),
  ),
  fault(
    'impossible-box-ignored',
    'search.refuses-impossible-box',
    'An impossible box is left out of the query.',
    (reference) => ({
      readBox: (values) =>
        despite(
          'impossible-box',
          () => reference.readBox(values),
          () => undefined,
        ),
    }),
  ),

  fault(
    'num-takes-oldest',
    'num.latest',
    'num keeps the oldest positions.',
    onTracks((track, num) => newestFirst(track).slice(-num)),
  ),
  fault(
    'num-takes-last-received',
    'num.latest',
    'num keeps the positions that arrived last, whatever their times.',
    onTracks((track, num) => newestFirst(track.slice(-num))),
  ),
  fault(
    'num-off-by-one',
    'num.latest',
    'One position too many is returned.',
    onTracks((track, num) => newestFirst(track).slice(0, num + 1)),
  ),
  fault(
    'num-ignored',
    'num.latest',
    'num has no effect.',
    onValues('search', ({ num, ...others }) => others),
  ),
  fault(
    'num-defaults-to-all',
    'num.default-five',
    'Without num, the whole track is returned.',
    defaultNum(Number.MAX_SAFE_INTEGER),
  ),
  fault('num-defaults-to-one', 'num.default-five', 'Without num, one position is returned.', defaultNum(1)),
  fault(
    'positions-oldest-first',
    'num.newest-first',
    'The latest positions are listed oldest first.',
    onTracks((track, num) => newestFirst(track).slice(0, num).reverse()),
  ),
  fault(
    'replace-keeps-first-time',
    'time.updated',
    'A replaced record keeps the time of its first publication.',
    onReplace((record, old) => ({ ...record, updated: old.record.updated })),
  ),
];
