/** When a warning is in force, S-124R001 to R005. Only times are stored, so the status follows the clock. */
import type { Dataset, Reference, WarningId } from '../../../formats/s124/model.js';
import { sameIgnoringCase } from '../../../formats/text.js';
import type { Entry } from './model.js';
import type { Time } from './time.js';

export const referencesOf = ({ references }: Dataset, kind: Reference['kind']): Reference[] =>
  references.filter((reference) => reference.kind === kind);

export const isBulletin = (dataset: Dataset): boolean => referencesOf(dataset, 'in-force').length > 0;

const isEarlier = (a: WarningId, b: WarningId): boolean => (a.year - b.year || a.number - b.number) < 0;

export class LifeCycle {
  constructor(private readonly time: Time) {}

  /** The MRN comes first, because real cancellations carry the right MRN beside a wrong number. */
  isSameWarning(a: WarningId, b: WarningId): boolean {
    if (a.mrn && b.mrn) return sameIgnoringCase(a.mrn, b.mrn);
    return this.isSameSeries(a, b) && a.number === b.number && a.year === b.year;
  }

  /** An agency counts only when both name one. */
  isSameSeries(a: WarningId, b: WarningId): boolean {
    return sameIgnoringCase(a.series, b.series) && (!a.agency || !b.agency || sameIgnoringCase(a.agency, b.agency));
  }

  cancels(dataset: Dataset, warning: Dataset): boolean {
    return this.#names(dataset, 'cancellation', warning);
  }

  /** Whether a bulletin ends a warning by leaving it out. */
  leavesOut(bulletin: Dataset, warning: Dataset): boolean {
    return (
      isBulletin(bulletin) &&
      this.isSameSeries(bulletin.id, warning.id) &&
      isEarlier(warning.id, bulletin.id) &&
      !this.#names(bulletin, 'in-force', warning)
    );
  }

  startOf({ dataset, received }: Entry): number {
    // A publisher whose clock runs ahead must not hold a warning, or its cancellation, back.
    return Math.min(dataset.published ?? received, received);
  }

  /** Infinite when no end is known. */
  endOf({ dataset, endedBy }: Entry): number {
    return Math.min(dataset.cancellation ?? Infinity, ...Object.values(endedBy));
  }

  isInForce(entry: Entry): boolean {
    return this.time.now() < this.endOf(entry);
  }

  statusCode(inForce: boolean): string {
    // In the draft schema's referenceCategory, the fifth value is in-force and the first is cancellation.
    return inForce ? '5' : '1';
  }

  statusOf(entry: Entry): string {
    return this.statusCode(this.isInForce(entry));
  }

  /** Whether a dataset ends a warning, in either way. */
  ends(dataset: Dataset, warning: Dataset): boolean {
    return dataset.references.length > 0 && (this.cancels(dataset, warning) || this.leavesOut(dataset, warning));
  }

  #names(dataset: Dataset, kind: Reference['kind'], { id }: Dataset): boolean {
    return referencesOf(dataset, kind).some(({ warnings }) => warnings.some((each) => this.isSameWarning(each, id)));
  }
}
