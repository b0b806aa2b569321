import type { DataOptions } from '../common/nena/data-options.js';
import type { Context } from '../harness/index.js';

/** schemas/config/nena-si1.schema.json describes each. */
export interface FeedOptions extends DataOptions {
  feed?: string;
  wholeHistory?: boolean;
  mostEntries: number;
}

export const settingsOf = ({ target }: Context): FeedOptions => ({ mostEntries: 20_000, ...target.options });
