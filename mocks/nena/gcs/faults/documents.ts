import { PIDF, type Location } from '../../../../formats/pidf-lo/index.js';
import { ConversionRefusal, decline } from '../../core/conversion/index.js';
import type { Input } from '../reference/operations.js';
import { fault, type Alter } from '../alterations.js';

const writing =
  (only: Input, edit: (text: string) => string): Alter =>
  (reference) => ({
    write: (answer) => (answer.input === only ? edit : String)(reference.write(answer)),
  });

const choosing =
  (only: Input, choose: (locations: Location[], convert: (one: Location) => Location[]) => Location[]): Alter =>
  (reference) => ({
    results: (locations, input) =>
      input === only && locations.length > 1
        ? choose(locations, (one) => reference.results([one], input))
        : reference.results(locations, input),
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
    results: (locations, input) =>
      reference.results(
        locations.filter(({ holder }) => holder === 'tuple'),
        input,
      ),
  })),
  fault('fixed-prefixes', 'input.namespaces', 'The location is found by its prefix.', (reference) => ({
    read: (document) => (document.includes('<gp:geopriv') ? reference.read(document) : { locations: [] }),
  })),
  fault('extensions-refused', 'input.extensions', 'An element from an unknown namespace is refused.', (reference) => ({
    read: (document) =>
      /xmlns:\w+="(?!urn:ietf|urn:nena|http:\/\/www\.opengis)/.test(document)
        ? decline('malformed', 'Unknown element.')
        : reference.read(document),
  })),
  fault('no-location-crashes', 'errors.refused', 'A PIDF-LO with no location gets 500.', (reference) => ({
    refusal: (refusal, location) =>
      refusal.reason === 'unsuitable' ? new Response(null, { status: 500 }) : reference.refusal(refusal, location),
  })),
];
