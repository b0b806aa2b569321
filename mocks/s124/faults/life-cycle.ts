/** S-124R001 to R005. */
import type { Dataset } from '../../../formats/s124/model.js';
import { DAY, HOUR } from '../../../formats/time.js';
import type { Variant } from '../../host/variant.js';
import { fault, together, withholds, type Alter } from '../alterations.js';
import { isBulletin, referencesOf } from '../reference/life-cycle.js';

const isCancelling = (dataset: Dataset): boolean => referencesOf(dataset, 'cancellation').length > 0;

/** Reads each dataset's cancellation date in another way. */
const selfCancels =
  (when: (dataset: Dataset, date: number) => number | undefined): Alter =>
  (reference) => ({
    endOf({ dataset, ...entry }) {
      const cancellation = dataset.cancellation && when(dataset, dataset.cancellation);
      return reference.endOf({ ...entry, dataset: { ...dataset, cancellation } });
    },
  });

const bulletinsEndNothing: Alter = () => ({ leavesOut: () => false });

export const lifeCycleFaults: Variant[] = [
  fault('positions-are-swapped', 'R001.new-warning', 'Serves each position with its longitude first.', (reference) => ({
    payloadOf: (entry) =>
      reference.payloadOf({
        ...entry,
        xml: entry.xml.replace(/(?<=:pos(?:List)?(?: [^>]*)?>)[-\d. ]+/g, (list) =>
          list.replace(/(\S+) (\S+)/g, '$2 $1'),
        ),
      }),
  })),
  fault(
    'new-warning-is-not-in-force',
    'R001.new-warning',
    'Takes a missing cancellation date for one in the past.',
    (reference) => ({
      endOf: (entry) => (entry.dataset.cancellation === undefined ? entry.received : reference.endOf(entry)),
    }),
  ),
  fault(
    'list-is-cached',
    'R001.new-warning',
    'Lists only the warnings that it had at the first request.',
    (reference, live) => {
      let known: Set<string> | undefined;
      return {
        listed(filter) {
          known ??= new Set(live.entries().map(({ id }) => id));
          return reference.listed(filter).filter(({ id }) => known?.has(id));
        },
      };
    },
  ),
  fault(
    'warnings-age-out',
    'R001.valid-until-cancelled',
    'Ends a warning with no cancellation date after a day.',
    (reference) => ({
      endOf: (entry) => Math.min(reference.endOf(entry), entry.dataset.cancellation ?? entry.received + DAY),
    }),
  ),
  fault(
    'cancellation-date-ends-at-once',
    'R002.in-force-until-date',
    'Treats any warning with a cancellation date as cancelled.',
    selfCancels(({ published }) => published ?? 1),
  ),
  fault(
    'cancellation-date-is-ignored',
    'R002.ends-on-date',
    'Keeps a warning in force after its cancellation date.',
    selfCancels(() => undefined),
  ),
  fault(
    'cancellation-date-is-local-time',
    'R002.ends-on-date',
    'Reads the cancellation date in a zone eight hours behind UTC.',
    selfCancels((_, date) => date + 8 * HOUR),
  ),
  fault('cancellation-is-ignored', 'R003.cancels', 'Stores a cancelling dataset, and ends nothing.', () => ({
    cancels: () => false,
  })),
  fault(
    'only-first-is-cancelled',
    'R003.cancels',
    'Ends only the first warning that a dataset cancels.',
    (reference) => ({
      cancels(dataset, warning) {
        const warnings = referencesOf(dataset, 'cancellation')
          .flatMap((each) => each.warnings)
          .slice(0, 1);
        return reference.cancels({ ...dataset, references: [{ kind: 'cancellation', warnings }] }, warning);
      },
    }),
  ),
  fault(
    'cancellation-ends-the-series',
    'R003.cancels-no-other',
    'Compares the series of a cancelled warning, but not its number.',
    (_, live) => ({
      cancels: (dataset, { id }) =>
        referencesOf(dataset, 'cancellation').some(({ warnings }) =>
          warnings.some((each) => live.isSameSeries(each, id)),
        ),
    }),
  ),
  fault(
    'cancellation-overlooks-the-series',
    'R003.cancels-no-other',
    'Compares the number and year of a cancelled warning, but not its series.',
    (_, live) => ({
      cancels: (dataset, { id }) =>
        live.entries().some((held) => held.dataset.id === id) &&
        referencesOf(dataset, 'cancellation').some(({ warnings }) =>
          warnings.some(({ number, year }) => number === id.number && year === id.year),
        ),
    }),
  ),
  fault(
    'any-reference-cancels',
    'R003.cancels-no-other',
    'Takes a mere reference to a warning for its cancellation.',
    (reference) => ({
      cancels(dataset, warning) {
        const warnings = dataset.references.filter(({ kind }) => kind !== 'in-force').flatMap((each) => each.warnings);
        return reference.cancels({ ...dataset, references: [{ kind: 'cancellation', warnings }] }, warning);
      },
    }),
  ),
  fault(
    'cancellation-is-not-sent',
    'R003.transmitted',
    'Ends the warning, and tells no subscriber.',
    withholds(({ dataset }) => isCancelling(dataset)),
  ),
  fault(
    'dated-cancellation-cancels-nothing',
    'R004.both',
    'Overlooks the references of a dataset that has a cancellation date.',
    (reference) => ({
      cancels: (dataset, warning) => dataset.cancellation === undefined && reference.cancels(dataset, warning),
    }),
  ),
  fault(
    'dated-cancellation-never-ends',
    'R004.both',
    'Overlooks the cancellation date of a dataset that cancels another.',
    selfCancels((dataset, date) => (isCancelling(dataset) ? undefined : date)),
  ),
  fault(
    'bulletin-is-not-sent',
    'R005.transmitted',
    'Applies a bulletin, and tells no subscriber.',
    withholds(({ dataset }) => isBulletin(dataset)),
  ),
  fault('bulletin-ends-what-it-lists', 'R005.keeps', 'Ends the listed warnings along with the rest.', (reference) => ({
    leavesOut: (bulletin, warning) =>
      reference.leavesOut(
        { ...bulletin, references: bulletin.references.map((each) => ({ ...each, warnings: [] })) },
        warning,
      ),
  })),
  fault('bulletin-ends-other-series', 'R005.keeps', 'Applies a bulletin to every series.', (reference, live) => ({
    leavesOut: (bulletin, warning) =>
      live.isSameSeries(bulletin.id, warning.id)
        ? reference.leavesOut(bulletin, warning)
        : isBulletin(bulletin) && (warning.published ?? 0) <= (bulletin.published ?? 0),
  })),
  fault(
    'bulletin-ends-nothing',
    'R005.ends-the-rest',
    'Keeps in force the warnings that a bulletin leaves out.',
    bulletinsEndNothing,
  ),
  fault(
    'draft-bulletin-ends-nothing',
    'R005.ends-the-rest-before-2.0',
    'Serves the 2018 draft, and keeps in force what a bulletin leaves out.',
    together(bulletinsEndNothing, () => ({ sampleEdition: () => 'cs0' })),
  ),
];
