import type { Feature, Layer } from '../geopackage/model.js';
import { canonicalLayer, columnNamed } from './layers.js';
import { SERVICE_LAYERS } from './required-layers.js';

/** Which of the four required service layers a boundary belongs to. One combined layer may hold them, told apart by URN. */
export function serviceLayerOf(layer: Layer, feature: Feature): string | undefined {
  const canonical = canonicalLayer(layer.name) ?? '';
  if (canonical !== 'ServiceBoundaryPolygon') return SERVICE_LAYERS.find((name) => name === canonical);
  const urn = String(feature.properties[columnNamed(layer, 'ServiceURN') ?? '']);
  const service = /:service:(?:responder|sos)\.(\w+)/i.exec(urn)?.[1]?.toLowerCase().replace('ambulance', 'ems');
  return SERVICE_LAYERS.find((name) => name.toLowerCase() === `${service}polygon`);
}
