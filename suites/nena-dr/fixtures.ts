import type { Fields } from '../common/nena/data-options.js';
import type { KnownFeature } from '../common/nena/known.js';
import { Planter } from '../common/nena/planter.js';
import type { Context } from '../harness/index.js';
import { DiscrepancyService } from './client.js';
import { Reporter } from './reporter.js';

export interface Fixtures {
  context: Context;
  dr: DiscrepancyService;
  versions: string;
  reporter: Reporter;
  planter: Planter;
  /** An address point on a street that does not exist, not yet planted. */
  testAddress(fields?: Fields): KnownFeature;
}
