/** What the console shows of this mock. */
import { isoDateTime } from '../../formats/time.js';
import type { Overview, OverviewFeature } from '../host/definition.js';
import type { Entry } from './reference/model.js';
import type { Parts } from './parts.js';

function featureOf(live: Parts, entry: Entry): OverviewFeature {
  const { id, title, texts, generalAreas, localities, edition, geometries } = entry.dataset;
  const end = live.endOf(entry);
  return {
    id: entry.id,
    title: `${id.series} ${id.number}/${id.year}`,
    group: live.isInForce(entry) ? 'In force' : 'Ended',
    details: [
      ['Title', title ?? ''],
      ['Text', texts.join('\n')],
      ['Area', [...generalAreas, ...localities].join(', ')],
      ['From', isoDateTime(live.startOf(entry))],
      ['Until', Number.isFinite(end) ? isoDateTime(end) : 'further notice'],
      ['Identifier', entry.id],
      ['Edition', edition],
    ],
    geometries,
  };
}

/** Those in force come first, and the newest first, in case the map has no room for all. */
export function overview(live: Parts): Overview {
  const entries = live.entries().toReversed();
  function* features(): Iterable<OverviewFeature> {
    for (const inForce of [true, false]) {
      for (const entry of entries) if (live.isInForce(entry) === inForce) yield featureOf(live, entry);
    }
  }
  return { noun: 'warning', total: entries.length, atSea: true, features: features() };
}
