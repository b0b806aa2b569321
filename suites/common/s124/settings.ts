import type { Edition } from '../../../formats/s124/model.js';
import type { Scheme } from '../../../formats/s124/signature.js';
import type { Context } from '../../harness/index.js';

export type GeometryEncoding = 'gml' | 'gml-text' | 'wkt' | 'geojson';
export type PeriodEncoding = 'iso8601' | 'gml';

/** The `options` of an S-124 target. schemas/config/s124.schema.json describes each. */
export interface S124Options {
  edition?: Edition;
  geometryEncoding?: GeometryEncoding;
  periodEncoding?: PeriodEncoding;
  locode?: { code: string; lat: number; lng: number };
  sessionTimeoutSeconds?: number;
  descriptionPath?: string;
  signature?: Scheme & { key: string };
  crl?: string;
}

export function optionsOf(context: Context): S124Options {
  return context.target.options;
}
