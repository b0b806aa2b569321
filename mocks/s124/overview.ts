/** What the console shows of this mock. */
import { isoDateTime } from '../../formats/time.js';
import type { Overview, OverviewFeature } from '../host/definition.js';
import type { Catalogue } from './reference/catalogue.js';
import type { LifeCycle } from './reference/life-cycle.js';
import type { Entry } from './reference/model.js';

function featureOf(lifeCycle: LifeCycle, entry: Entry): OverviewFeature {
  const { id, title, texts, generalAreas, localities, edition, geometries } = entry.dataset;
  const end = lifeCycle.endOf(entry);
  return {
    id: entry.id,
    title: `${id.series} ${id.number}/${id.year}`,
    group: lifeCycle.isInForce(entry) ? 'In force' : 'Ended',
    details: [
      ['Title', title ?? ''],
      ['Text', texts.join('\n')],
      ['Area', [...generalAreas, ...localities].join(', ')],
      ['From', isoDateTime(lifeCycle.startOf(entry))],
      ['Until', Number.isFinite(end) ? isoDateTime(end) : 'further notice'],
      ['Identifier', entry.id],
      ['Edition', edition],
    ],
    geometries,
  };
}

/** Those in force come first, and the newest first, in case the map has no room for all. */
export function overview(catalogue: Catalogue, lifeCycle: LifeCycle): Overview {
  const entries = catalogue.entries().toReversed();
  function* features(): Iterable<OverviewFeature> {
    for (const inForce of [true, false]) {
      for (const entry of entries) if (lifeCycle.isInForce(entry) === inForce) yield featureOf(lifeCycle, entry);
    }
  }
  return { noun: 'warning', total: entries.length, atSea: true, features: features() };
}
