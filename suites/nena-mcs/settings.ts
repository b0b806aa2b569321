import type { Civic } from '../../formats/pidf-lo/index.js';
import type { Context } from '../harness/index.js';

export interface NumberException {
  address: Civic;
  /** As the MSAG has them. */
  number: string;
  suffix?: string;
}

/** schemas/config/nena-mcs.schema.json describes each. */
export interface McsOptions {
  exceptions?: NumberException[];
  samples?: { address: Civic; msag: string }[];
  esnField?: string;
  unknownMsag?: string;
  referredAddress?: Civic;
  referredMsag?: string;
  unservedAddress?: Civic;
  unservedMsag?: string;
}

export function optionsOf(context: Context): McsOptions {
  return context.target.options;
}
