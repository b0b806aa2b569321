/** Places along a centre line. The parts of a multi-part line count in their order, and the gaps between them do not. */
import type { Position } from 'geojson';
import type { Geometry } from '../../../formats/geopackage/model.js';
import { wrapLongitude } from '../../../formats/geometry/shapes.js';
import { metresApart, moved } from '../../../formats/pidf-lo/index.js';
import type { Side } from '../core/civic-fields.js';

export const METRES_PER_DEGREE = 111_195;

interface Leg {
  start: Position;
  length: number;
  /** In radians, clockwise from north. */
  bearing: number;
}

/** Metres east and north. */
function offset([lng = 0, lat = 0]: Position, [toLng = 0, toLat = 0]: Position): [number, number] {
  const east = wrapLongitude(toLng - lng) * Math.cos((lat * Math.PI) / 180);
  return [east * METRES_PER_DEGREE, (toLat - lat) * METRES_PER_DEGREE];
}

function legsOf(geometry: Geometry): Leg[] {
  const parts =
    geometry.type === 'MultiLineString'
      ? geometry.coordinates
      : geometry.type === 'LineString'
        ? [geometry.coordinates]
        : [];
  return parts.flatMap((part) =>
    part.slice(1).map((end, index): Leg => {
      const start = part[index] ?? end;
      return { start, length: metresApart(start, end), bearing: Math.atan2(...offset(start, end)) };
    }),
  );
}

const lengthOf = (legs: Leg[]): number => legs.reduce((sum, { length }) => sum + length, 0);

/** The place at a share of the line's length, some metres to its right (or, if negative, its left). */
export function placeAlong(geometry: Geometry, share: number, right: number): Position | undefined {
  const all = legsOf(geometry);
  const legs = all.filter(({ length }) => length > 0);
  let rest = share * lengthOf(legs);
  for (const leg of legs) {
    const degrees = (leg.bearing * 180) / Math.PI;
    if (rest <= leg.length || leg === legs.at(-1)) return moved(moved(leg.start, rest, degrees), right, degrees + 90);
    rest -= leg.length;
  }
  return all[0]?.start.slice(0, 2);
}

export interface Foot {
  metres: number;
  share: number;
  side: Side;
}

/** Where the line comes closest to a place. */
export function footOf(geometry: Geometry, place: Position): Foot {
  const legs = legsOf(geometry).filter(({ length }) => length > 0);
  const total = lengthOf(legs);
  let [foot, before]: [Foot, number] = [{ metres: Infinity, share: 0, side: 'L' }, 0];
  for (const { start, length, bearing } of legs) {
    const [east, north] = offset(start, place);
    const ahead = east * Math.sin(bearing) + north * Math.cos(bearing);
    const right = east * Math.cos(bearing) - north * Math.sin(bearing);
    const along = Math.max(0, Math.min(length, ahead));
    const metres = Math.hypot(ahead - along, right);
    if (metres < foot.metres) foot = { metres, share: (before + along) / total, side: right > 0 ? 'R' : 'L' };
    before += length;
  }
  return foot;
}
