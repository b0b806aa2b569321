/** Other valid ways to list and return warnings. */
import { randomUUID } from 'node:crypto';
import { EDITIONS, type Edition } from '../../../formats/s124/model.js';
import type { Variant } from '../../host/variant.js';
import { dialect } from '../alterations.js';
import { unknownIdentifier } from '../reference/getting.js';

const OTHER_EDITIONS = (Object.keys(EDITIONS) as Edition[]).filter((edition) => edition !== '2.0');

export const gettingDialects: Variant[] = [
  ...OTHER_EDITIONS.map((edition) =>
    dialect(`edition-${edition}`, `Has its samples in the namespace ${EDITIONS[edition]}.`, () => ({
      sampleEdition: () => edition,
    })),
  ),
  dialect('in-force-is-3', "Uses the later editions' code 3 for a warning in force.", (reference) => ({
    statusCode: (inForce) => (inForce ? '3' : reference.statusCode(false)),
  })),
  dialect('ended-warnings-vanish', 'Forgets a warning as soon as it has ended.', (reference, live) => ({
    entries: () => reference.entries().filter((entry) => live.isInForce(entry)),
  })),
  dialect(
    'ended-warnings-are-unlisted',
    'Lists only what is in force, but still returns an ended warning by its id.',
    (reference, live) => ({
      listed: (filter) => reference.listed(filter).filter((entry) => live.isInForce(entry)),
      select: (filter) => reference.select(filter).filter((entry) => filter.id !== undefined || live.isInForce(entry)),
    }),
  ),
  dialect('ended-warnings-are-got', 'Returns ended warnings too, when no status is asked for.', (reference, live) => ({
    select: (filter) =>
      filter.status === undefined
        ? [true, false].flatMap((inForce) => reference.select({ ...filter, status: live.statusCode(inForce) }))
        : reference.select(filter),
  })),
  dialect('bare-get-returns-nothing', 'Answers a get with no parameters with no dataset.', (reference, live) => ({
    getInformation: (request) =>
      request.properties.length === 0 ? live.reply(request, { datasets: [] }) : reference.getInformation(request),
  })),
  dialect('unknown-identifier-is-404', 'Refuses a get for an identifier that it does not know.', (reference, live) => ({
    select(filter) {
      const { id } = filter;
      if (id !== undefined && !live.entries().some((entry) => live.answersTo(entry, id))) throw unknownIdentifier(id);
      return reference.select(filter);
    },
  })),
  dialect('opaque-entries', 'Has random ids, and descriptions that say nothing of the content.', (reference) => ({
    newIdentifier: () => randomUUID(),
    describe: (entry) => ({ ...reference.describe(entry), description: 'Navigational warning' }),
  })),
  dialect('own-identifiers-only', 'Does not know a dataset by its MRN or gml:id.', (reference) => ({
    answersTo: (entry, id) =>
      reference.answersTo(entry, id) &&
      ![entry.dataset.id.mrn, entry.dataset.gmlId, entry.dataset.fileIdentifier].includes(id),
  })),
  dialect('sub-groups-absent', 'Has no sub-groups.', () => ({ subGroupsOf: () => [] })),
  dialect(
    'sub-groups-cannot-be-got',
    'Has sub-groups for subscribing only: a get for one returns no dataset.',
    (reference, live) => ({
      select: (filter) =>
        reference.select(filter).filter((entry) => !live.subGroupsOf(entry).some(({ id }) => id === filter.id)),
    }),
  ),
  dialect('list-is-reversed', 'Lists the sub-groups first, and then the newest warning.', (reference) => ({
    listing: (filter) => reference.listing(filter).reverse(),
  })),
];
