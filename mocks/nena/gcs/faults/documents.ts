import { PIDF, type Location } from '../../../../formats/pidf-lo/index.js';
import type { Alteration } from '../../../host/definition.js';
import { ConversionRefusal, decline } from '../../core/conversion/index.js';
import type { Parts } from '../../parts.js';
import type { Input } from '../index.js';
import { fault } from './making.js';

const writing =
  (only: Input, edit: (text: string) => string): Alteration<Parts> =>
  (reference) => ({
    gcsWrite: (pidfLo, input) => (input === only ? edit : String)(reference.gcsWrite(pidfLo, input)),
  });

const choosing =
  (
    only: Input,
    choose: (locations: Location[], convert: (one: Location) => Location[]) => Location[],
  ): Alteration<Parts> =>
  (reference) => ({
    gcsResults: (locations, input) =>
      input === only && locations.length > 1
        ? choose(locations, (one) => reference.gcsResults([one], input))
        : reference.gcsResults(locations, input),
  });

export const documentFaults = [
  fault(
    'last-location',
    'geocode.first-only',
    'The last location is converted.',
    choosing('civic', (all, convert) => all.slice(-1).flatMap(convert)),
  ),
  fault(
    'every-location',
    'geocode.first-only',
    'Every location is converted.',
    choosing('civic', (all, convert) => all.flatMap(convert)),
  ),
  fault(
    'first-that-matches',
    'geocode.first-only',
    'When the first location is not found, the next is converted.',
    choosing('civic', (all, convert) => {
      try {
        return all.slice(0, 1).flatMap(convert);
      } catch (error) {
        if (!(error instanceof ConversionRefusal)) throw error;
        return all.slice(1, 2).flatMap(convert);
      }
    }),
  ),
  fault(
    'last-shape',
    'reverse.first-only',
    'The last shape is converted.',
    choosing('shape', (all, convert) => all.slice(-1).flatMap(convert)),
  ),
  fault(
    'no-usage-rules',
    'geocode.pidf-lo',
    'The geopriv has no usage-rules.',
    writing('civic', (text) => text.replace('<gp:usage-rules/>', '')),
  ),
  fault(
    'short-srs-name',
    'geocode.pidf-lo',
    'The srsName is EPSG:4326.',
    writing('civic', (text) => text.replace('urn:ogc:def:crs:EPSG::', 'EPSG:')),
  ),
  fault(
    'old-civic-namespace',
    'reverse.pidf-lo',
    "The address is in RFC 4119's namespace.",
    writing('shape', (text) => text.replace(`"${PIDF.ca}"`, `"${PIDF.gp}:civicLoc"`)),
  ),
  fault(
    'no-entity',
    'reverse.pidf-lo',
    'The presence has no entity.',
    writing('shape', (text) => text.replace(/ entity="[^"]*"/, '')),
  ),
  fault('tuples-only', 'input.holders', 'A location in a device or a person is not seen.', (reference) => ({
    gcsResults: (locations, input) =>
      reference.gcsResults(
        locations.filter(({ holder }) => holder === 'tuple'),
        input,
      ),
  })),
  fault('fixed-prefixes', 'input.namespaces', 'The location is found by its prefix.', (reference) => ({
    gcsRead: (document) => (document.includes('<gp:geopriv') ? reference.gcsRead(document) : { locations: [] }),
  })),
  fault('extensions-refused', 'input.extensions', 'An element from an unknown namespace is refused.', (reference) => ({
    gcsRead: (document) =>
      /xmlns:\w+="(?!urn:ietf|urn:nena|http:\/\/www\.opengis)/.test(document)
        ? decline('malformed', 'Unknown element.')
        : reference.gcsRead(document),
  })),
  fault('no-location-crashes', 'errors.refused', 'A PIDF-LO with no location gets 500.', ({ gcsWire }) => ({
    gcsWire: {
      ...gcsWire,
      refusal: (refusal, location) =>
        refusal.reason === 'unsuitable' ? new Response(null, { status: 500 }) : gcsWire.refusal(refusal, location),
    },
  })),
];
