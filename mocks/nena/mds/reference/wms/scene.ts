/** Chooses how much of a layer to read for a map. */
import type { Envelope } from '../../../../../formats/geopackage/model.js';
import type { Atlas, Held } from '../../../core/atlas.js';
import { type Extents, inBatches, type Size } from '../extents.js';
import type { MapRequest } from './requests.js';

export interface Scene {
  /** The features to draw. It can be gone through more than once. */
  batches(): Iterable<Held[]>;
  /** Pixels, numbered by rows, that stand for features which were not read. */
  specks: number[];
  /** A crowded layer has no labels. */
  crowded: boolean;
}

/** With more features than this in view, the small ones are plotted straight from the index. */
const CROWD = 2000;
const SPECK_PIXELS = 3;
/** The index rounds outward to single precision, which makes a point a box of up to this many degrees. */
const INDEX_GRAIN = 5e-5;
/** A symbol reaches into the map from this many pixels outside it. */
const MARGIN = 12;

export function sceneOf(atlas: Atlas, extents: Extents, layer: string, { box, width, height }: MapRequest): Scene {
  const [west, south, east, north] = box;
  const [dx, dy] = [(east - west) / width, (north - south) / height];
  const around: Envelope = [west - MARGIN * dx, south - MARGIN * dy, east + MARGIN * dx, north + MARGIN * dy];
  const ids = atlas.idsNear(layer, around, CROWD + 1);
  if (ids.length <= CROWD) {
    const features = atlas.features(ids);
    return { batches: () => [features], specks: [], crowded: false };
  }
  const speck: Size = [Math.max(SPECK_PIXELS * dx, INDEX_GRAIN), Math.max(SPECK_PIXELS * dy, INDEX_GRAIN)];
  const larger = layer.endsWith('Point') ? [] : extents.largerThan(layer, around, speck);
  return {
    batches: () => inBatches(atlas, larger),
    specks: extents.cells(layer, box, speck, width, height),
    crowded: true,
  };
}
