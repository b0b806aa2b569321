/** Points whose routing is known, and how an answer is held against one. */
import type { Position } from 'geojson';
import type { Shape } from '../../formats/pidf-lo/index.js';
import { fail } from '../harness/index.js';
import { describe, type Answer, type Ecrf, type Question } from './client.js';

export interface Spot {
  service: string;
  place: Position;
  /** An area around the place, which is asked about instead. */
  shape?: Shape;
  /** The URI of the boundary that holds it, or those of the boundaries that form its gap or overlap. */
  uris: string[];
  /** Ordinary points nearby. They show that the target tells one place from another. */
  beside?: Spot[];
  /** It lies in boundaries that the probe planted. */
  isPlanted?: boolean;
}

/** Each kind of point, as it completes "a point …". */
export const KINDS = {
  inside: 'well inside a boundary',
  sos: 'in a PSAP boundary',
  border: 'close to a border',
  concave: "within a neighbour's bounding box",
  hole: "in a boundary that fills another's hole",
  part: 'in a later part of a boundary',
  gap: 'in a gap',
  smallGap: 'in a gap of one square metre',
  overlap: 'in an overlap',
  smallOverlap: 'in an overlap of one square metre',
  notImplemented: 'in an area with no responder',
  offCentre: 'beside a border, for a shape that lies across it from its centre',
  straddling: 'beside a border, for a shape that lies on both sides',
};

export type Kind = keyof typeof KINDS;
export type Spots = (Spot & { kind: Kind })[];

/** In the South Pacific, as far from land as one can be. */
export const OPEN_SEA: Position = [-123.39, -48.87];

export function asked({ service, place, shape, unknownProfile }: Question): string {
  const where = Array.isArray(place) ? `${place[1]} ${place[0]}` : 'a civic address';
  const size = shape && 'radius' in shape ? ` of radius ${shape.radius} m` : '';
  const what = shape ? ` for the ${shape.type}${size}` : '';
  return `${service}${what} at ${where}${unknownProfile ? ', with a location in an unknown profile' : ''}`;
}

/** A scheme and a host may come back in another case, and a URI with further parameters. */
export function offers({ uris }: Answer, wanted: readonly string[]): boolean {
  const isSame = (got: string, uri: string): boolean => `${got};`.toLowerCase().startsWith(`${uri};`.toLowerCase());
  return uris.some((got) => wanted.some((uri) => isSame(got, uri)));
}

/** A mapping may add URIs of other schemes, but every mapping must be that of an expected boundary. */
export function expectMappings(answer: Answer, spot: Question & Pick<Spot, 'uris'>): Answer {
  const isExpected = (uris: string[]): boolean => offers({ ...answer, uris }, spot.uris);
  const each = answer.mappings.map((mapping) => mapping.all('*:uri').map(({ text }) => text));
  if (each.length > 0 && each.every(isExpected)) return answer;
  return fail(`${asked(spot)}: expected ${spot.uris.join(' or ')}, got ${describe(answer)}`, answer.reply);
}

export async function expectRoute(ecrf: Ecrf, spot: Question & Pick<Spot, 'uris'>): Promise<Answer> {
  return expectMappings(await ecrf.find(spot), spot);
}

export async function expectRoutes(ecrf: Ecrf, spots: readonly Spot[]): Promise<void> {
  for (const spot of spots) await expectRoute(ecrf, spot);
}

/** Any LoST answer will do, but for a mapping to the spot's URI or a failure of the server. */
export async function expectNoRoute(ecrf: Ecrf, spot: Spot, why: string): Promise<void> {
  const answer = await ecrf.find(spot);
  const hasFailed = answer.errors.some((name) => /^(internalError|serverError|serverTimeout)$/.test(name));
  if (hasFailed || offers(answer, spot.uris)) fail(`${asked(spot)}: ${why}, but got ${describe(answer)}`, answer.reply);
}
