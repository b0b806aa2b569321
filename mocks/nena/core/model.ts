import type { Feature, Layer } from '../../../formats/geopackage/model.js';
import type { ModifiedItem } from '../../../formats/nena/api.js';

export type Operation = 'Insert' | 'Update' | 'Delete';

export interface Change extends Feature {
  operation: Operation;
}

/** Its features are read from the store as they are needed, once. */
export interface Table<Row extends Feature = Feature> {
  layer: Layer;
  features: Iterable<Row>;
}

export interface Transaction {
  /** Its place in the log. Clients see `idOf` instead. */
  number: number;
  at: number;
  /** None for a gap. */
  items: ModifiedItem[];
}

export function operationsIn({ items }: Transaction): number {
  return items.reduce((sum, item) => sum + item.insertCount + item.updateCount + item.deleteCount, 0);
}
