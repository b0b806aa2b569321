/** The Geocode Service of section 4.5. */
import { Referrals, REFERRED, serveConversion, UNSERVED, type Operation } from '../core/conversion/index.js';
import type { FedService, Surroundings } from '../core/service.js';
import { Geocoder } from './reference/forward.js';
import { GeocodeOperations, GeocodeWire } from './reference/operations.js';
import { ReverseGeocoder } from './reference/reverse.js';

/** Within the sample referral's box, and in the open sea. */
const REFERRED_POINT = { Latitude: 44.5, Longitude: -72.4 };
const UNSERVED_POINT = { Latitude: 35, Longitude: -45 };

export function geocoding({ context, atlas }: Surroundings): FedService {
  const { parts } = context;
  const referrals = new Referrals('gcs', atlas, context.folder);
  const wire = parts.add(new GeocodeWire());
  const geocoder = parts.add(new Geocoder(atlas));
  const reverseGeocoder = parts.add(new ReverseGeocoder(atlas));
  const service = parts.add(new GeocodeOperations(geocoder, reverseGeocoder, referrals));
  const operations: Record<string, Operation> = {
    Geocode: { root: 'GeodeticData', member: 'pidfLoGeo', convert: (text) => service.convert(text, 'civic') },
    ReverseGeocode: {
      root: 'CivicAddress',
      member: 'pidfLoAddress',
      convert: (text) => service.convert(text, 'shape'),
    },
  };

  return {
    folder: 'Gcs',
    serve: (call) => serveConversion(call, wire, context.limits, operations),
    target: () => ({
      suite: 'nena-gcs',
      options: referrals.isSample
        ? {
            referredAddress: REFERRED,
            referredPoint: REFERRED_POINT,
            unservedAddress: UNSERVED,
            unservedPoint: UNSERVED_POINT,
          }
        : {},
    }),
  };
}
