/** The Geocode Service of section 4.5. */
import { readPidfLo, writePidfLo, type Location, type PidfLo } from '../../../formats/pidf-lo/index.js';
import {
  decline,
  referenceWire,
  Referrals,
  REFERRED,
  serveConversion,
  UNSERVED,
  type Operation,
  type Wire,
} from '../core/conversion/index.js';
import type { FedService, Surroundings } from '../core/service.js';
import { forward, type ForwardParts } from './forward.js';
import { reverse, type ReverseParts } from './reverse.js';

/** What an operation converts from. */
export type Input = 'civic' | 'shape';

export interface GcsParts extends ForwardParts, ReverseParts {
  gcsWire: Wire;
  gcsRead(document: string): PidfLo;
  /** The answer's locations, from the request's. */
  gcsResults(locations: Location[], input: Input): Location[];
  gcsWrite(pidfLo: PidfLo, input: Input): string;
}

/** Within the sample referral's box, and in the open sea. */
const REFERRED_POINT = { Latitude: 44.5, Longitude: -72.4 };
const UNSERVED_POINT = { Latitude: 35, Longitude: -45 };

export function geocoding({ context, live, atlas }: Surroundings): FedService<GcsParts> {
  const referrals = new Referrals('gcs', atlas, context.folder);

  function gcsResults([first]: Location[], input: Input): Location[] {
    const { civic, shape } = first ?? decline('unsuitable', 'The PIDF-LO holds no location.');
    if (input === 'civic' && civic)
      return [
        live.gcsGeocode(civic) ??
          referrals.notFound({ civic }, 'No single address point or centre line matches the address.'),
      ];
    if (input === 'shape' && shape)
      return [
        live.gcsReverse(shape) ??
          referrals.notFound({ shape }, 'No address point or centre line is near the location.'),
      ];
    return decline(
      'unsuitable',
      `The first location has no ${input === 'civic' ? 'civic address' : 'geodetic shape'}.`,
    );
  }

  const converting =
    (input: Input): Operation['convert'] =>
    (document) => {
      const { entity, locations } = live.gcsRead(document);
      const results = live.gcsResults(locations, input).map((result) => ({ method: 'Derived', ...result }));
      return live.gcsWrite({ entity: entity?.trim() || undefined, locations: results }, input);
    };
  const operations: Record<string, Operation> = {
    Geocode: { root: 'GeodeticData', member: 'pidfLoGeo', convert: converting('civic') },
    ReverseGeocode: { root: 'CivicAddress', member: 'pidfLoAddress', convert: converting('shape') },
  };

  return {
    folder: 'Gcs',
    parts: () => ({
      ...forward(atlas, live),
      ...reverse(atlas, live),
      gcsWire: referenceWire(),
      gcsRead: readPidfLo,
      gcsResults,
      gcsWrite: writePidfLo,
    }),
    serve: (call) => serveConversion(call, live.gcsWire, context.limits, operations),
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
