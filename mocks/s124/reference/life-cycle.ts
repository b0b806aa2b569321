/** When a warning is in force, S-124R001 to R005. Only times are stored, so the status follows the clock. */
import { sameSeries, sameWarning } from '../../../formats/s124/dataset.js';
import type { Dataset, Reference, WarningId } from '../../../formats/s124/model.js';
import type { Entry, Submission } from './model.js';
import type { Parts } from '../parts.js';

export interface LifeCycleParts {
  /** Takes in a dataset and sends it to the subscribers. Returns what it replaced, if anything. */
  publish(submission: Submission): Entry | undefined;
  /** Stores a dataset, with what it ends and what ends it. */
  admit(submission: Submission, id: string): Entry;
  isSameWarning(a: WarningId, b: WarningId): boolean;
  cancels(dataset: Dataset, warning: Dataset): boolean;
  /** Whether a bulletin ends a warning by leaving it out. */
  leavesOut(bulletin: Dataset, warning: Dataset): boolean;
  startOf(entry: Entry): number;
  /** Infinite when no end is known. */
  endOf(entry: Entry): number;
  isInForce(entry: Entry): boolean;
  statusCode(inForce: boolean): string;
  statusOf(entry: Entry): string;
}

export const referencesOf = ({ references }: Dataset, kind: Reference['kind']): Reference[] =>
  references.filter((reference) => reference.kind === kind);

export const isBulletin = (dataset: Dataset): boolean => referencesOf(dataset, 'in-force').length > 0;

const isEarlier = (a: WarningId, b: WarningId): boolean => (a.year - b.year || a.number - b.number) < 0;

export function lifeCycle(live: Parts): LifeCycleParts {
  const names = (dataset: Dataset, kind: Reference['kind'], { id }: Dataset): boolean =>
    referencesOf(dataset, kind).some(({ warnings }) => warnings.some((each) => live.isSameWarning(each, id)));
  const ends = (dataset: Dataset, warning: Dataset): boolean =>
    dataset.references.length > 0 && (live.cancels(dataset, warning) || live.leavesOut(dataset, warning));

  return {
    publish(submission) {
      const { dataset } = submission;
      const earlier = live.entries();
      const replaced = earlier.find((each) => live.isSameWarning(each.dataset.id, dataset.id));
      const affected = earlier.filter(
        (each) => each === replaced || (ends(dataset, each.dataset) && live.isInForce(each)),
      );
      live.distribute(live.admit(submission, replaced?.id ?? live.newIdentifier()), affected);
      return replaced;
    },

    admit(submission, id) {
      const entry: Entry = { ...submission, id, received: live.now(), endedBy: {} };
      for (const other of live.entries()) {
        if (other.id === id) continue;
        if (ends(other.dataset, entry.dataset)) entry.endedBy[other.id] = live.startOf(other);
        const endsOther = ends(entry.dataset, other.dataset);
        if (!endsOther && !(id in other.endedBy)) continue;
        const { [id]: _formerVersion, ...rest } = other.endedBy;
        live.saveEntry({ ...other, endedBy: endsOther ? { ...rest, [id]: live.startOf(entry) } : rest });
      }
      live.saveEntry(entry);
      return entry;
    },

    isSameWarning: sameWarning,
    cancels: (dataset, warning) => names(dataset, 'cancellation', warning),

    leavesOut: (bulletin, warning) =>
      isBulletin(bulletin) &&
      sameSeries(bulletin.id, warning.id) &&
      isEarlier(warning.id, bulletin.id) &&
      !names(bulletin, 'in-force', warning),

    // A publisher whose clock runs ahead must not hold a warning, or its cancellation, back.
    startOf: ({ dataset, received }) => Math.min(dataset.published ?? received, received),
    endOf: ({ dataset, endedBy }) => Math.min(dataset.cancellation ?? Infinity, ...Object.values(endedBy)),
    isInForce: (entry) => live.now() < live.endOf(entry),
    // In the draft schema's referenceCategory, the fifth value is in-force and the first is cancellation.
    statusCode: (inForce) => (inForce ? '5' : '1'),
    statusOf: (entry) => live.statusCode(live.isInForce(entry)),
  };
}
