/** Which datasets a filter selects. */
import { createHash } from 'node:crypto';
import type { Geometry } from '../../../formats/s124/model.js';
import type { Entry, Filter, FilterUse, Period } from './model.js';
import type { Parts } from '../parts.js';
import { watersOf } from './places.js';
import { intersects } from './shapes.js';

export interface SubGroup {
  id: string;
  name: string;
}

export interface MatchingParts {
  matches(entry: Entry, filter: Filter, use: FilterUse): boolean;
  /** By its own id, that of one of its sub-groups, or a name that the dataset gives itself. */
  answersTo(entry: Entry, id: string): boolean;
  subGroupsOf(entry: Entry): SubGroup[];
  isInArea(entry: Entry, name: string): boolean;
  isAtPlace(entry: Entry, locode: string): boolean;
  liesIn(entry: Entry, geometries: readonly Geometry[]): boolean;
  intersects(warning: Geometry, filter: Geometry): boolean;
  isValidIn(entry: Entry, period: Period): boolean;
}

const SUB_GROUP = 'area-';
const folded = (name: string): string => name.normalize().trim().replace(/\s+/g, ' ').toLowerCase();

/** The id follows from the name, so it holds while the area has no warnings. */
function subGroup(name: string): SubGroup {
  return { name, id: SUB_GROUP + createHash('sha256').update(folded(name)).digest('hex').slice(0, 12) };
}

export function matching(live: Parts): MatchingParts {
  return {
    matches: (entry, { id, status, areaName, locode, geometry, period }) =>
      (id === undefined || live.answersTo(entry, id)) &&
      (status === undefined || live.statusOf(entry) === status) &&
      (areaName === undefined || live.isInArea(entry, areaName)) &&
      (period === undefined || live.isValidIn(entry, period)) &&
      (locode === undefined || live.isAtPlace(entry, locode)) &&
      (geometry === undefined || live.liesIn(entry, geometry)),

    answersTo(entry, id) {
      if (entry.id === id) return true;
      if (id.startsWith(SUB_GROUP) && live.subGroupsOf(entry).some((group) => group.id === id)) return true;
      const { dataset } = entry;
      return [dataset.id.mrn, dataset.gmlId, dataset.fileIdentifier].includes(id) && !live.entryWithId(id);
    },

    subGroupsOf: ({ dataset }) => dataset.generalAreas.map(subGroup),

    isInArea: ({ dataset }, name) =>
      [...dataset.generalAreas, ...dataset.localities].some((each) => folded(each) === folded(name)),

    isAtPlace: (entry, locode) => live.liesIn(entry, watersOf(locode)),

    liesIn: ({ dataset }, geometries) =>
      dataset.geometries.some((shape) => geometries.some((filter) => live.intersects(shape, filter))),

    intersects,
    isValidIn: (entry, { from, to }) => live.startOf(entry) <= to && from < live.endOf(entry),
  };
}
