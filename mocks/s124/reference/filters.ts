/** Reads the search criteria of Get, Get List and Subscribe. */
import type { Message, Property } from '../../../formats/s124/message.js';
import type { Geometry } from '../../../formats/s124/model.js';
import { clip } from '../../../formats/text.js';
import { DAY, parseInstant } from '../../../formats/time.js';
import type { MockContext } from '../../host/definition.js';
import { readGeometryFilter } from './geometry-filter.js';
import type { Criterion, Filter, FilterUse, Period } from './model.js';
import { Refusal } from './refusal.js';

/** The design spells some keys in more than one way. */
const KEYS: Record<Criterion, string[]> = {
  id: ['S124DatasetIdentifier', 'S124Identifier', 'S-124DatasetIdentifier'],
  status: ['Status'],
  areaName: ['AreaName'],
  locode: ['UNLOCODE', 'UN/LOCODE'],
  geometry: ['Geometry'],
  period: ['TimePeriod'],
};

const CRITERIA: Record<FilterUse, Criterion[]> = {
  get: ['id', 'status', 'areaName', 'locode', 'geometry', 'period'],
  list: ['areaName', 'locode', 'geometry', 'period'],
  subscribe: ['id', 'status', 'areaName', 'locode', 'geometry'],
};

export function propertyFor({ properties }: Message, criterion: Criterion): Property | undefined {
  return properties.find(({ key, value, markup }) => KEYS[criterion].includes(key) && (value !== '' || markup));
}

function periodEnds({ markup, value }: Property): (string | undefined)[] {
  if (!markup) return value.split('/').map((end) => end.trim());
  return ['begin', 'end'].map((end) => markup.textOf(`*:${end}Position`) ?? markup.textOf(`*:${end}`));
}

function readPeriod(property: Property): Period {
  const ends = periodEnds(property);
  const instant = (text: string | undefined, open: number): number =>
    text === '' || text === '..' ? open : (parseInstant(text ?? '') ?? NaN);
  const lastDay = /^\d{4}-\d\d-\d\d$/.test(ends[1] ?? '') ? DAY - 1 : 0;
  const period = { from: instant(ends[0], -Infinity), to: instant(ends[1], Infinity) + lastDay };
  if (ends.length === 2 && period.from <= period.to) return period;
  const expected = 'an ISO 8601 interval such as 2030-01-01T00:00:00Z/2030-01-02T00:00:00Z, or a gml:TimePeriod';
  throw new Refusal(
    'bad-parameter',
    `TimePeriod "${clip(property.value, 80)}" is not ${expected}, with its start first.`,
  );
}

export class Filters {
  constructor(private readonly context: MockContext) {}

  readFilter(request: Message, use: FilterUse): Filter {
    const filter: Filter = {};
    for (const criterion of CRITERIA[use]) {
      const property = propertyFor(request, criterion);
      if (!property) continue;
      if (criterion === 'geometry') filter.geometry = this.readGeometry(property);
      else if (criterion === 'period') filter.period = this.readPeriod(property);
      else filter[criterion] = property.value;
    }
    return filter;
  }

  readGeometry(property: Property): Geometry[] {
    return readGeometryFilter(property, this.context.limits);
  }

  readPeriod(property: Property): Period {
    return readPeriod(property);
  }
}
