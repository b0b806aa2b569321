import { decodeGeometry } from '../../formats/geopackage/geometry.js';
import type { Feature, Layer } from '../../formats/geopackage/model.js';
import { readUpload, type Purpose } from '../../mocks/nena/core/ingress/index.js';
import { tempFolder } from './folders.js';

/** A feature as GeoJSON, which compares readably. */
export const plainFeature = ({ properties, geometry }: Feature) => ({
  type: 'Feature',
  properties,
  geometry: geometry && decodeGeometry(geometry),
});

export const byLayer = (layers: { layer: Layer; features: Iterable<Feature> }[]) =>
  Object.fromEntries(layers.map(({ layer, features }) => [layer.name, [...features].map(plainFeature)]));

/** Reads an upload to its end. */
export function ingest(file: Parameters<typeof readUpload>[0], purpose: Purpose = 'publish') {
  const upload = readUpload(file, tempFolder(), purpose);
  try {
    const layers = byLayer(upload.layers.map((each) => ({ layer: each.layer, features: each.features() })));
    return { layers, notes: upload.notes };
  } finally {
    upload.close();
  }
}
