import type { MockContext } from '../../../host/definition.js';
import type { Format, Call } from './model.js';
import type { Parameters } from './parameters.js';
import { refuse } from './refusal.js';
import type { Replies } from './replies.js';

export const GEOPACKAGE: Format = {
  name: 'GeoPackage',
  description: 'OGC GeoPackage',
  version: '1.3',
  mediaType: 'application/geopackage+sqlite3',
  extension: 'gpkg',
};

/** Withdrawn from the registry, and so not listed; but a snapshot must name a coding, and this one asks for none. */
export const NO_CODING = 'identity';

export class Offers {
  constructor(
    private readonly context: MockContext,
    private readonly parameters: Parameters,
    private readonly replies: Replies,
  ) {}

  versions(call: Call): Response {
    return this.replies.json({ fingerprint: 'Plumbline reference mock', versions: [{ major: 1, minor: 0 }] }, call);
  }

  supportedFormats(): readonly Format[] {
    return [GEOPACKAGE];
  }

  /** The Format object. */
  describeFormat({ name, description, version, mediaType }: Format): Record<string, unknown> {
    return {
      name,
      description,
      version,
      [this.context.profile === 'prose' ? 'mediaType' : 'mimeType']: mediaType,
    };
  }

  findFormat(name: string): Format {
    const formats = this.supportedFormats();
    const names = formats.map((each) => each.name);
    return formats[names.indexOf(name)] ?? refuse('unknown-format', `formatName must be one of: ${names.join(', ')}.`);
  }

  formats(call: Call): Response {
    return this.parameters.list(call, 'formats', this.supportedFormats(), (each) => this.describeFormat(each));
  }

  supportedCodings(): readonly string[] {
    return ['gzip', 'deflate'];
  }

  findCoding(name: string): string {
    const known = [...new Set([...this.supportedCodings(), NO_CODING])];
    const coding = known.find((each) => each.toLowerCase() === name.toLowerCase());
    return coding ?? refuse('unknown-coding', `transferCoding must be one of: ${known.join(', ')}.`);
  }

  codings(call: Call): Response {
    return this.parameters.list(call, 'transferCodings', this.supportedCodings(), (name) => ({ name }));
  }
}
