import type { Context } from '../../../harness/index.js';
import type { MarkerSettings } from './marker.js';

/** The `options` of a Spatial Interface target. schemas/config/nena.schema.json describes each. */
export interface SiOptions extends MarkerSettings {
  pca?: string;
  insideNgcs?: boolean;
  formatName?: string;
  expiryUnitSeconds?: number;
  redeliverySeconds?: number;
  hmac?: { secret: string; header?: string; hash?: string };
}

export function optionsOf(context: Context): SiOptions {
  return context.target.options;
}
