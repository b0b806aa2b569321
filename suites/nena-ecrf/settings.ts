import { SOS } from '../../formats/lost/protocol.js';
import type { Kind, Spots } from './spots.js';

interface Point {
  latitude: number;
  longitude: number;
  service?: string;
  uri?: string;
  uris?: string[];
}

/** schemas/config/nena-ecrf.schema.json describes each. */
export interface Settings {
  routes?: Point[];
  gap?: Point;
  overlap?: Point;
  notImplemented?: Point;
  insideEsinet?: boolean;
  testService?: string;
  testLayer?: string;
}

export const OWN_LAYER = 'ServiceBoundaryPolygon';

/** Whether the settings keep test boundaries in the target's own area, where they are never under a real URN. */
export const staysAtHome = ({ testService, testLayer }: Settings): boolean =>
  testLayer === undefined ? testService !== undefined : testLayer === OWN_LAYER;

export function configuredSpots({ routes = [], gap, overlap, notImplemented }: Settings): Spots {
  const spot = (kind: Kind, point?: Point): Spots => {
    if (!point) return [];
    const { latitude, longitude, service = SOS, uri, uris = [] } = point;
    return [{ kind, service, place: [longitude, latitude], uris: uri ? [uri] : uris }];
  };
  return [
    ...routes.flatMap((route) => spot('inside', route)),
    ...routes.filter(({ service = SOS }) => service === SOS).flatMap((route) => spot('sos', route)),
    ...spot('gap', gap),
    ...spot('overlap', overlap),
    ...spot('notImplemented', notImplemented),
  ];
}
