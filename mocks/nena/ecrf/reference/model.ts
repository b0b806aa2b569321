import type { Position } from 'geojson';
import type { Location } from '../../../../formats/pidf-lo/index.js';
import type { Held } from '../../core/atlas.js';

/** The location that was chosen from a request. */
export interface Located extends Location {
  locationId: string;
  /** How many locations the request had. */
  choices: number;
}

/** A findService. */
export interface Query extends Located {
  service: string;
  wantsBoundary: boolean;
  wantsValidation: boolean;
  /** The servers that the request has come through. */
  path: string[];
}

/** A listServices or, with a location, a listServicesByLocation. */
export interface ListQuery extends Pick<Query, 'path'> {
  parent?: string;
  location?: Located;
}

/** A service boundary, or a provisioning boundary with no service and no URI. */
export interface Boundary extends Pick<Held, 'layer' | 'properties'> {
  nguid: string;
  service: string;
  uri: string;
  /** Each is an outer ring and its holes. */
  parts: Position[][][];
}

export interface Route {
  service: string;
  boundaries: Boundary[];
  /** Messages, by the name of the warning. */
  warnings: Record<string, string>;
}

/** The errors of RFC 5222, 13.1, each with the rule that the client broke, if it did. */
export const RULES = {
  badRequest: 'Send a well-formed LoST findService, listServices or listServicesByLocation',
  locationProfileUnrecognized: 'Give a location in the geodetic-2d or civic profile',
  locationInvalid: 'Give a valid location',
  loop: undefined,
  notFound: undefined,
  serviceNotImplemented: undefined,
  internalError: undefined,
};

export class LostError extends Error {
  readonly kind: keyof typeof RULES;
  readonly attributes: Record<string, string>;

  constructor(kind: keyof typeof RULES, message: string, attributes: Record<string, string> = {}) {
    super(message);
    this.kind = kind;
    this.attributes = attributes;
  }
}

export function lostError(...details: ConstructorParameters<typeof LostError>): never {
  throw new LostError(...details);
}

/** The name by which the mock signs its answers. */
export const SOURCE = 'ecrf.tamarack-county.example';
