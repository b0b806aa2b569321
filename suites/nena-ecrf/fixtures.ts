import type { Context } from '../harness/index.js';
import { Ecrf } from './client.js';
import { Plot } from './plot.js';
import type { Facts } from './probe.js';
import type { Kind, Spot } from './spots.js';

export interface Fixtures {
  context: Context;
  ecrf: Ecrf;
  facts: Facts;
  /** The configured, known and planted points of a kind. The check is untested when there is none. */
  spots(kind: Kind): [Spot, ...Spot[]];
  /** Where the check may plant. It is untested unless the target routes planted boundaries. */
  plot(): Plot;
}
