import type { Feature, Layer } from '../../../../formats/geopackage/model.js';
import type { Operation } from './marker.js';

export interface Row {
  /** The standard name, where there is one. It is empty for a deletion that does not name its layer. */
  layer: string;
  nguid?: string;
  operation?: Operation;
  /** With no operation: a place that may hold the marker in a form that we cannot read. */
  unreadIn?: string;
  /** Its table, less the marker and any other column that is about the transaction. */
  table: Layer;
  feature: Feature;
}
