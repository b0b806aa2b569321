import type { RecordType, StandInType } from '../../../formats/mise/namespaces.js';
import type { Context } from '../../harness/index.js';

export interface Sample {
  file: string;
  /** For each search parameter, the path of its element. */
  paths?: Record<string, string>;
}

/** The `options` of a MISE target. schemas/config/mise.schema.json describes each. */
export interface MiseOptions {
  scope?: string;
  restrictedType?: RecordType;
  resultLimit?: number;
  tlsTerminatedElsewhere?: boolean;
  standIns?: boolean;
  samples?: Partial<Record<StandInType, Sample>>;
}

export const OTHER_TYPES: readonly StandInType[] = ['noa', 'ian', 'loa'];

export function optionsOf(context: Context): MiseOptions {
  return context.target.options;
}

export function restrictedTypeOf(context: Context): RecordType {
  return optionsOf(context).restrictedType ?? 'pos';
}
