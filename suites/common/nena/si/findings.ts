import type { Operation } from './marker.js';
import type { Transaction } from './model.js';
import type { TestFeature, Template } from './test-features.js';
import type { Package } from './unpack.js';

/** A transaction of known content. */
export interface Edit {
  operation: Operation;
  features: TestFeature[];
  transaction: Transaction;
  /** Its package has our features. Otherwise it is only the likeliest of the new transactions. */
  confirmed: boolean;
}

/** The data before anything was planted: a snapshot, or in the openapi profile all the deltas. */
export interface Baseline {
  packages: Package[];
  /** The last transaction that it is sure to reflect. It may reflect later ones too. */
  after?: string;
}

/** Why a step was not done. */
export interface Setback {
  untested: boolean;
  /** The hook failed, rather than the target. */
  isRefusal: boolean;
  message: string;
}

export interface Survey {
  /** The target's name for GeoPackage, and the media type that it lists for it. */
  formatName?: string;
  mediaType?: string;
  codings: string[];
  baseline?: Baseline;
  template?: Template;
  /** With a hook: three features are inserted, two of them updated, and one of those deleted. */
  planted: Edit[];
  setbacks: { baseline?: Setback; planting?: Setback };
}
