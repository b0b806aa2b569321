/** The criteria of Get, Get List and Subscribe. */
import { positionsOf } from '../../../formats/gml/geometry.js';
import type { Geometry } from '../../../formats/s124/model.js';
import type { Variant } from '../../host/variant.js';
import { fault, ignores, judges, onFilter, type Alter } from '../alterations.js';
import type { Criterion, FilterUse } from '../reference/model.js';
import { boundsOf, boundsOverlap, intersects, mapPaths, planarIntersects } from '../reference/shapes.js';

const NAMES = { status: 'status', areaName: 'area-name', locode: 'locode', geometry: 'geometry', period: 'period' };

const ignored = (use: FilterUse, criteria: (keyof typeof NAMES)[]): Variant[] =>
  criteria.map((each) =>
    fault(
      `${use}-ignores-${NAMES[each]}`,
      `${use}.by-${NAMES[each]}`,
      `Accepts the ${NAMES[each].replace('-', ' ')} of a ${use} request, and does not apply it.`,
      ignores(use, each),
    ),
  );

const swapped = (geometry: Geometry): Geometry => mapPaths(geometry, (path) => path.map(([lng, lat]) => [lat, lng]));

const filled = (geometry: Geometry): Geometry =>
  geometry.type === 'Polygon' ? { ...geometry, coordinates: geometry.coordinates.slice(0, 1) } : geometry;

const anyCriterion =
  (use: FilterUse): Alter =>
  (reference) => ({
    matches(entry, filter, actual) {
      const given = Object.keys(filter) as Criterion[];
      if (actual !== use || given.length < 2) return reference.matches(entry, filter, actual);
      return given.some((criterion) => reference.matches(entry, { [criterion]: filter[criterion] }, actual));
    },
  });

const spatial = (use: FilterUse): Variant[] => [
  fault(
    `${use}-geometry-is-longitude-first`,
    `${use}.by-geometry`,
    `Reads the GML of a ${use} request with the longitude first.`,
    onFilter(use, (filter) => ({ ...filter, geometry: filter.geometry?.map(swapped) })),
  ),
  fault(
    `${use}-locode-matches-nothing`,
    `${use}.by-locode`,
    `Has no position for the UN/LOCODE of a ${use} request.`,
    judges(use, 'locode', () => false),
  ),
];

const searching = (use: FilterUse): Variant[] => [
  fault(
    `${use}-period-is-publication-time`,
    `${use}.by-period`,
    `Applies the period of a ${use} request to when a warning was issued.`,
    judges(use, 'period', (entry, { from, to }, live) => from <= live.startOf(entry) && live.startOf(entry) <= to),
  ),
  fault(
    `${use}-filters-are-alternatives`,
    `${use}.filters-combine`,
    `Joins the criteria of a ${use} request with OR.`,
    anyCriterion(use),
  ),
];

export const filterFaults: Variant[] = [
  ...ignored('get', ['status', 'areaName', 'locode', 'geometry', 'period']),
  ...ignored('list', ['areaName', 'locode', 'geometry', 'period']),
  ...ignored('subscribe', ['status', 'areaName', 'locode', 'geometry']),
  ...(['get', 'list', 'subscribe'] as const).flatMap(spatial),
  ...(['get', 'list'] as const).flatMap(searching),
  fault('geometry-is-bounding-box', 'get.true-intersection', 'Compares bounding boxes only.', () => ({
    intersects: (warning, filter) => boundsOverlap(boundsOf(warning), boundsOf(filter)),
  })),
  fault(
    'geometry-is-corners-only',
    'get.true-intersection',
    'Finds a line or an area only when one of its corners is in the filter.',
    () => ({
      intersects: (warning, filter) =>
        positionsOf(warning).some((coordinates) => intersects({ type: 'Point', coordinates }, filter)),
    }),
  ),
  fault('warning-holes-are-filled', 'get.holes', "Reads only the outer ring of a warning's polygon.", (reference) => ({
    intersects: (warning, filter) => reference.intersects(filled(warning), filter),
  })),
  fault('filter-holes-are-filled', 'get.holes', "Reads only the outer ring of a filter's polygon.", (reference) => ({
    intersects: (warning, filter) => reference.intersects(warning, filled(filter)),
  })),
  fault(
    'subscribe-filters-are-alternatives',
    'subscribe.filters-combine',
    'Joins the criteria of a subscription with OR.',
    anyCriterion('subscribe'),
  ),
  fault('map-is-flat', 'get.antimeridian', 'Draws a warning that crosses the antimeridian the long way round.', () => ({
    intersects: planarIntersects,
  })),
];
