// What the readers of each file format hand to the rest of the ingress.
import { InputError } from '../../../../formats/errors.js';
import type { Feature, Layer } from '../../../../formats/geopackage/model.js';
import type { GisProblem } from '../../../../formats/nena/discrepancy.js';

export type Purpose = 'publish' | 'delete';

export interface Upload {
  /** `features()` throws an InputError at the first feature that fails QA, so apply it inside one transaction. */
  layers: { layer: Layer; features(): Iterable<Feature> }[];
  /** What the file holds that will not be stored. Show these to whoever uploaded it. */
  notes: string[];
  close(): void;
}

/** One feature as the file has it. */
export interface Row {
  /** `line 7` or `feature 7`. */
  place: string;
  values: Record<string, unknown>;
  /** Unchecked GeoJSON. It is read on demand, because a deletion does not need it. */
  geometry(): unknown;
}

/** A GeoPackage table, or a whole GeoJSON or CSV file. */
export interface Table {
  /** Names that may say which layer it is, the best first. */
  names: string[];
  columns: string[];
  /** As the file names it, if it does. */
  crs?: string;
  /** Rows can be read any number of times. */
  rows(): Iterable<Row>;
}

export interface Source {
  /** Those that are not empty. */
  tables: Table[];
  notes: string[];
  close?(): void;
}

/** A fault in one field. Whoever catches it adds the file, layer and feature. */
export class FieldError extends InputError {
  constructor(
    readonly field: string,
    message: string,
    readonly problem?: GisProblem,
  ) {
    super(message);
  }
}

/** A feature that failed QA. The message names it, and `culprit` has what a report to its provider needs. */
export class QualityError extends InputError {
  constructor(
    message: string,
    readonly culprit: { agency: string; layer: string; problem: GisProblem },
  ) {
    super(message);
  }
}
