import type { Context } from '../harness/index.js';

/** schemas/config/nena-dr.schema.json describes each. */
export interface DrOptions {
  agencyName?: string;
  resolutionUri?: string;
  problemService?: string;
  foreignService?: string;
  resolves?: 'when-mended' | 'unaided' | 'at-once';
  resolutionSeconds?: number;
  redeliverySeconds?: number;
  sendsReports?: boolean;
  providerAgency?: string;
}

export function optionsOf(context: Context): DrOptions {
  return context.target.options;
}
