/** What an S-124 dataset says, whatever its edition. */
import type { Geometry } from '../geometry/model.js';

export type { Geometry, LngLat } from '../geometry/model.js';

export const EDITIONS = {
  stm: 'http://www.iho.int/S124/gml/1.0',
  cs0: 'http://www.iho.int/S124/gml/cs0/0.1',
  '1.0': 'http://www.iho.int/S124/1.0',
  '1.5': 'http://www.iho.int/S124/1.5',
  '2.0-candidate': 'http://www.iho.int/S124/2.0',
  '2.0': 'http://www.iho.int/S124/gml/2.0',
} as const;

export type Edition = keyof typeof EDITIONS;

export interface WarningId {
  series: string;
  number: number;
  /** With its century. */
  year: number;
  agency?: string;
  country?: string;
  mrn?: string;
}

export interface Reference {
  kind: 'cancellation' | 'reference' | 'in-force';
  warnings: WarningId[];
  noMessageOnHand?: boolean;
}

export interface Warning {
  id: WarningId;
  title?: string;
  /** The text of each part. */
  texts: string[];
  generalAreas: string[];
  localities: string[];
  /** Epoch milliseconds. */
  published?: number;
  /** When it cancels itself. */
  cancellation?: number;
  geometries: Geometry[];
  references: Reference[];
}

export interface Dataset extends Warning {
  edition: Edition;
  gmlId?: string;
  fileIdentifier?: string;
}
