import type { MockContext } from '../../../host/definition.js';
import type { Format, Operate } from './model.js';
import type { Parts } from '../../parts.js';
import { refuse } from './refusal.js';

export interface OfferParts extends Record<'versions' | 'formats' | 'codings', Operate> {
  supportedFormats(): readonly Format[];
  /** The Format object. */
  describeFormat(format: Format): Record<string, unknown>;
  findFormat(name: string): Format;
  supportedCodings(): readonly string[];
  findCoding(name: string): string;
}

export const GEOPACKAGE: Format = {
  name: 'GeoPackage',
  description: 'OGC GeoPackage',
  version: '1.3',
  mediaType: 'application/geopackage+sqlite3',
  extension: 'gpkg',
};

/** Withdrawn from the registry, and so not listed; but a snapshot must name a coding, and this one asks for none. */
export const NO_CODING = 'identity';

export function offers({ profile }: MockContext, live: Parts): OfferParts {
  return {
    versions: (call) =>
      live.json({ fingerprint: 'Plumbline reference mock', versions: [{ major: 1, minor: 0 }] }, call),

    supportedFormats: () => [GEOPACKAGE],

    describeFormat: ({ name, description, version, mediaType }) => ({
      name,
      description,
      version,
      [profile === 'prose' ? 'mediaType' : 'mimeType']: mediaType,
    }),

    findFormat(name) {
      const formats = live.supportedFormats();
      const names = formats.map((each) => each.name);
      return (
        formats[names.indexOf(name)] ?? refuse('unknown-format', `formatName must be one of: ${names.join(', ')}.`)
      );
    },

    formats: (call) => live.list(call, 'formats', live.supportedFormats(), (each) => live.describeFormat(each)),

    supportedCodings: () => ['gzip', 'deflate'],

    findCoding(name) {
      const known = [...new Set([...live.supportedCodings(), NO_CODING])];
      const coding = known.find((each) => each.toLowerCase() === name.toLowerCase());
      return coding ?? refuse('unknown-coding', `transferCoding must be one of: ${known.join(', ')}.`);
    },

    codings: (call) => live.list(call, 'transferCodings', live.supportedCodings(), (name) => ({ name })),
  };
}
