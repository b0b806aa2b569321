/** Which datasets a filter selects. */
import { createHash } from 'node:crypto';
import type { Geometry } from '../../../formats/s124/model.js';
import type { Catalogue } from './catalogue.js';
import type { LifeCycle } from './life-cycle.js';
import type { Entry, Filter, FilterUse, Period } from './model.js';
import { watersOf } from './places.js';
import { intersects } from './shapes.js';

export interface SubGroup {
  id: string;
  name: string;
}

const SUB_GROUP = 'area-';
const folded = (name: string): string => name.normalize().trim().replace(/\s+/g, ' ').toLowerCase();

/** The id follows from the name, so it holds while the area has no warnings. */
function subGroup(name: string): SubGroup {
  return { name, id: SUB_GROUP + createHash('sha256').update(folded(name)).digest('hex').slice(0, 12) };
}

export class Matching {
  constructor(
    private readonly lifeCycle: LifeCycle,
    private readonly catalogue: Catalogue,
  ) {}

  matches(entry: Entry, { id, status, areaName, locode, geometry, period }: Filter, _use: FilterUse): boolean {
    return (
      (id === undefined || this.answersTo(entry, id)) &&
      (status === undefined || this.lifeCycle.statusOf(entry) === status) &&
      (areaName === undefined || this.isInArea(entry, areaName)) &&
      (period === undefined || this.isValidIn(entry, period)) &&
      (locode === undefined || this.isAtPlace(entry, locode)) &&
      (geometry === undefined || this.liesIn(entry, geometry))
    );
  }

  /** By its own id, that of one of its sub-groups, or a name that the dataset gives itself. */
  answersTo(entry: Entry, id: string): boolean {
    if (entry.id === id) return true;
    if (id.startsWith(SUB_GROUP) && this.subGroupsOf(entry).some((group) => group.id === id)) return true;
    const { dataset } = entry;
    return [dataset.id.mrn, dataset.gmlId, dataset.fileIdentifier].includes(id) && !this.catalogue.entryWithId(id);
  }

  subGroupsOf({ dataset }: Entry): SubGroup[] {
    return dataset.generalAreas.map(subGroup);
  }

  isInArea({ dataset }: Entry, name: string): boolean {
    return [...dataset.generalAreas, ...dataset.localities].some((each) => folded(each) === folded(name));
  }

  isAtPlace(entry: Entry, locode: string): boolean {
    return this.liesIn(entry, watersOf(locode));
  }

  liesIn({ dataset }: Entry, geometries: readonly Geometry[]): boolean {
    return dataset.geometries.some((shape) => geometries.some((filter) => this.intersects(shape, filter)));
  }

  intersects(warning: Geometry, filter: Geometry): boolean {
    return intersects(warning, filter);
  }

  isValidIn(entry: Entry, { from, to }: Period): boolean {
    return this.lifeCycle.startOf(entry) <= to && from < this.lifeCycle.endOf(entry);
  }
}
