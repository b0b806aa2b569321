// Which layer a table, a file or a feature belongs to.
import { parse } from 'node:path';
import { canonicalLayer } from '../../../formats/nena/layers.js';

/** The layer indicators that NGUIDs carry. */
const INDICATED_LAYERS = new Map([
  ['rcl', 'RoadCenterLine'],
  ['ssap', 'SiteStructureAddressPoint'],
  ['ssapoly', 'SiteStructureAddressPolygon'],
  ['provisioning', 'ProvisioningPolygon'],
  ['psap', 'PsapPolygon'],
  ['pol', 'PolicePolygon'],
  ['fire', 'FirePolygon'],
  ['ems', 'EmsPolygon'],
  ['rrcl', 'RailroadCenterLine'],
  ['hydl', 'HydrologyLine'],
  ['hydpoly', 'HydrologyPolygon'],
  ['locmark', 'LocationMarkerPoint'],
  ['distmark', 'DistanceMarkerPoint'],
  ...[1, 2, 3, 4, 5].map((level) => [`a${level}`, `A${level}Polygon`] as const),
]);

/** The layer that a table name or a file name stands for. */
export function standardLayerNamed(name: string): string | undefined {
  return canonicalLayer(name) ?? canonicalLayer(parse(name).name);
}

export function layerOfNguid(nguid: string): string | undefined {
  const indicator = /^urn:emergency:uid:gis:([^:]+):/i.exec(nguid)?.[1] ?? '';
  return INDICATED_LAYERS.get(indicator.toLowerCase()) ?? canonicalLayer(indicator);
}
