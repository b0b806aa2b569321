/** How positions in GML are compared, whether they come from a WFS or from a replication feed. */
import type { Envelope } from '../../../formats/geopackage/model.js';

/** In degrees: about a metre. A server may round what it writes. */
export const TOLERANCE = 0.00001;

export const WGS84_NAME = /\b(4326|4979|CRS:?84)$/i;
/** Servers write positions in either axis order under these two names. */
export const UNSETTLED_ORDER = /^EPSG:4326$|epsg\.xml#4326$/i;

export function grown([west, south, east, north]: Envelope, across: number, up = across): Envelope {
  return [west - across, south - up, east + across, north + up];
}
