/** The dates in a feature's fields. */
import { parseInstant } from '../../../formats/time.js';
import type { Held } from './atlas.js';

export type Dated = Pick<Held, 'properties'>;

export const instantIn = ({ properties }: Dated, field: string): number | undefined =>
  parseInstant(String(properties[field] ?? ''));
