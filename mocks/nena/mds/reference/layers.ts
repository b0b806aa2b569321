import type { Envelope } from '../../../../formats/geopackage/model.js';
import { canonicalLayer } from '../../../../formats/nena/layers.js';
import type { Extents } from './extents.js';

/** What the WFS and the WMS both say of a layer. Within the mock, a layer has its name in the current data model. */
export class Layers {
  constructor(private readonly extents: Extents) {}

  /** The name under which a layer is offered. */
  nameOf(layer: string): string {
    return layer;
  }

  /** The layer that a client means, by the name of either edition. */
  layerNamed(name: string): string | undefined {
    return canonicalLayer(name);
  }

  /** The box that capabilities state for a layer. */
  extentOf(layer: string): Envelope {
    return this.extents.around(layer);
  }
}
