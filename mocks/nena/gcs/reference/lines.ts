/** Places along a centre line. The parts of a multi-part line count in their order, and the gaps between them do not. */
import { degreesToRadians, radiansToDegrees } from '@turf/helpers';
import { nearestPointOnLine } from '@turf/nearest-point-on-line';
import type { Position } from 'geojson';
import type { Geometry } from '../../../../formats/geopackage/model.js';
import { flat, metresApart, moved, wrapLongitude } from '../../../../formats/geometry/distances.js';
import type { Side } from '../../core/civic-fields.js';

interface Segment {
  start: Position;
  end: Position;
  length: number;
}

/** In degrees clockwise from north, for places that are near each other. */
function bearing([lng = 0, lat = 0]: Position, [toLng = 0, toLat = 0]: Position): number {
  return radiansToDegrees(Math.atan2(wrapLongitude(toLng - lng) * Math.cos(degreesToRadians(lat)), toLat - lat));
}

function segmentsOf(geometry: Geometry): Segment[] {
  const parts =
    geometry.type === 'MultiLineString'
      ? geometry.coordinates
      : geometry.type === 'LineString'
        ? [geometry.coordinates]
        : [];
  return parts.flatMap((part) =>
    part.slice(1).map((end, index): Segment => {
      const start = part[index] ?? end;
      return { start: flat(start), end: flat(end), length: metresApart(start, end) };
    }),
  );
}

const lengthOf = (segments: Segment[]): number => segments.reduce((sum, { length }) => sum + length, 0);

/** The place at a share of the line's length, some metres to its right (or, if negative, its left). */
export function placeAlong(geometry: Geometry, share: number, right: number): Position | undefined {
  const all = segmentsOf(geometry);
  const segments = all.filter(({ length }) => length > 0);
  let rest = share * lengthOf(segments);
  for (const segment of segments) {
    const ahead = bearing(segment.start, segment.end);
    if (rest <= segment.length || segment === segments.at(-1))
      return moved(moved(segment.start, rest, ahead), right, ahead + 90);
    rest -= segment.length;
  }
  return all[0]?.start;
}

/** How far a place is from the line, at what share of its length, and on which side. */
export function nearestOnLine(geometry: Geometry, place: Position): { metres: number; share: number; side: Side } {
  const segments = segmentsOf(geometry).filter(({ length }) => length > 0);
  const coordinates = segments.map(({ start, end }) => [start, end]);
  const nearest = nearestPointOnLine({ type: 'MultiLineString', coordinates }, flat(place), { units: 'meters' });
  const { pointDistance, totalDistance, lineStringIndex } = nearest.properties;
  const segment = segments[lineStringIndex];
  if (!segment) return { metres: Infinity, share: 0, side: 'L' };
  const turn = bearing(segment.start, place) - bearing(segment.start, segment.end);
  const side = Math.sin(degreesToRadians(turn)) > 0 ? 'R' : 'L';
  return { metres: pointDistance, share: totalDistance / lengthOf(segments), side };
}
