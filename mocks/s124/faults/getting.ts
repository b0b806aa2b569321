/** Identifiers, statuses and the list. */
import type { DatasetDescription } from '../../../formats/s124/message.js';
import type { Variant } from '../../host/variant.js';
import { fault, ignores, judges, LIST, onDraft, onProperty, unlessRefused, type Alter } from '../alterations.js';
import { Refusal } from '../reference/refusal.js';

const onDescriptions = (edit: (entry: DatasetDescription) => DatasetDescription): Alter =>
  onDraft(LIST, ({ descriptions }) => ({ descriptions: descriptions?.map((each) => ({ ...each, ...edit(each) })) }));

export const gettingFaults: Variant[] = [
  fault(
    'get-ignores-identifier',
    'get.by-identifier',
    'Returns every warning, whichever was asked for.',
    ignores('get', 'id'),
  ),
  fault(
    'get-finds-no-identifier',
    'get.by-identifier',
    'Looks a listed id up among the MRNs.',
    judges('get', 'id', ({ dataset }, id) => dataset.id.mrn === id),
  ),
  fault(
    'unknown-identifier-gets-everything',
    'get.unknown-identifier',
    'Drops an identifier that it does not know from the query.',
    (reference) => ({
      select: (filter) =>
        reference.select(reference.select({ id: filter.id }).length > 0 ? filter : { ...filter, id: undefined }),
    }),
  ),
  fault(
    'bare-get-is-cut-short',
    'get.no-parameters',
    'Answers a get with no parameters with the first three warnings.',
    (reference) => ({
      select: (filter) => reference.select(filter).slice(0, Object.keys(filter).length === 0 ? 3 : undefined),
    }),
  ),
  fault(
    'get-needs-a-session',
    'get.cookies-optional',
    'Refuses Get and Get List outside a session.',
    (reference, live) => ({
      warning: (call) => live.requiredSession(call) && reference.warning(call),
      list: (call) => live.requiredSession(call) && reference.list(call),
    }),
  ),
  fault('list-refuses-cookies', 'get.cookies-optional', 'Refuses Get List within a session.', (reference) => ({
    list(call) {
      if (call.headers.has('cookie')) throw new Refusal('bad-parameter', 'Unexpected cookie.');
      return reference.list(call);
    },
  })),
  fault(
    'dataset-id-is-zero',
    'status.reply',
    "Always answers with DatasetID 0, as the design's example does.",
    onProperty('DatasetID', () => ({ value: '0' })),
  ),
  fault(
    'status-code-is-missing',
    'status.reply',
    'Calls the StatusCode property Status.',
    onProperty('StatusCode', () => ({ key: 'Status' })),
  ),
  fault(
    'status-is-always-in-force',
    'status.agrees',
    'Reports a warning as in force after its cancellation.',
    (reference, live) => ({
      reportedStatus: (id) => reference.reportedStatus(id) && live.statusCode(true),
    }),
  ),
  fault(
    'status-uses-other-codes',
    'status.agrees',
    "Reports the later editions' code 3 where its list shows 5.",
    onProperty('StatusCode', ({ value }) => ({ value: value.replace('5', '3') })),
  ),
  fault(
    'unknown-identifier-is-in-force',
    'status.unknown-identifier',
    'Reports as in force whatever it has no cancellation for.',
    (reference, live) => ({
      reportedStatus: (id) =>
        unlessRefused(
          () => reference.reportedStatus(id),
          () => live.statusCode(true),
        ),
    }),
  ),
  fault(
    'list-has-no-status',
    'list.entries',
    'Leaves the status out of each entry.',
    onDescriptions(() => ({ status: undefined })),
  ),
  fault(
    'list-has-no-description',
    'list.entries',
    'Leaves the description out of each entry.',
    onDescriptions(() => ({ description: undefined })),
  ),
  fault('list-repeats-entries', 'list.entries', 'Lists a warning once for each of its area names.', (reference) => ({
    listed: (filter) =>
      reference.listed(filter).flatMap((entry) => [entry, ...entry.dataset.localities.map(() => entry)]),
  })),
  fault(
    'no-match-lists-everything',
    'list.empty',
    'Falls back on the whole list when nothing matches.',
    (reference) => ({
      listed: (filter) => reference.listed(reference.listed(filter).length > 0 ? filter : {}),
    }),
  ),
  fault('no-match-is-404', 'list.empty', 'Answers 404 instead of an empty list.', (reference) => ({
    listing(filter) {
      const entries = reference.listing(filter);
      if (entries.length === 0) throw new Refusal('unknown-identifier', 'Nothing was found.');
      return entries;
    },
  })),
  fault(
    'listed-areas-cannot-be-got',
    'list.retrievable',
    'Lists every warning, but can return only those that are points.',
    (reference) => ({
      select: (filter) =>
        reference
          .select(filter)
          .filter(({ dataset }) => filter.id === undefined || dataset.geometries.every(({ type }) => type === 'Point')),
    }),
  ),
];
