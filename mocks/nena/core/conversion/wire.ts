/** What the two conversion services have in common on the wire. */
import { InputError, messageOf } from '../../../../formats/errors.js';
import { LimitError } from '../../../../formats/limits/bounds.js';
import { boundedJson } from '../../../../formats/limits/json.js';
import { readPidfLo, type Location } from '../../../../formats/pidf-lo/index.js';
import { decodeText } from '../../../../formats/text.js';
import { element, leaf, toXmlDocument, XmlSyntaxError } from '../../../../formats/xml/index.js';
import { noSuchPath, withBreach, wrongMethod } from '../../../host/breach.js';
import type { Limits } from '../../../host/limits.js';
import { problem } from '../../../host/responses.js';
import { xmlExcess } from '../../../host/xml-limits.js';
import type { ServiceCall } from '../service.js';
import { NEIGHBOUR } from './referrals.js';
import { ConversionRefusal, decline } from './refusal.js';
import { versionsResponse } from './versions.js';

/** The answer's root element, and its one member. */
interface Envelope {
  root: string;
  member: string;
}

export interface Operation extends Envelope {
  /** From one XML document to another. To refuse, it calls `decline` or throws an `InputError`. */
  convert(document: string): string;
}

/** An answer's envelope, and the request that it answers. */
interface Reply extends Envelope {
  request: Request;
}

export const xmlResponse = (xml: string): Response =>
  new Response(xml, { headers: { 'Content-Type': 'application/xml; charset=UTF-8' } });

function jsonString(body: string): string | undefined {
  try {
    const value: unknown = boundedJson(body);
    return typeof value === 'string' ? value : undefined;
  } catch (error) {
    return error instanceof LimitError ? decline('malformed', `The body ${error.excess.phrase}.`) : undefined;
  }
}

/** The form of requests and answers. Each service has a subclass, so that a variant changes only that service. */
export class Wire {
  versions(): Response {
    return versionsResponse();
  }

  /** What comes before an operation's name in its path. */
  prefix(): string {
    return 'v1/';
  }

  /** The document that a request's body carries. */
  unwrap(body: string): string {
    return jsonString(body) ?? decline('malformed', 'The body must be one JSON string that holds the XML document.');
  }

  wrap(document: string, { root, member }: Reply): Response {
    return xmlResponse(toXmlDocument(element(root, {}, leaf(member, document))));
  }

  /** `location` is given with a referral. */
  refusal({ status, message }: ConversionRefusal, location?: string): Response {
    return problem(status, message, location ? { Location: location } : {});
  }
}

/** The locations of a PIDF-LO, of which there is at least one. */
export function locationsIn(document: string): [Location, ...Location[]] {
  const [first, ...others] = readPidfLo(document).locations;
  return first ? [first, ...others] : decline('unsuitable', 'The PIDF-LO holds no location.');
}

function refusalFor(error: unknown): ConversionRefusal {
  if (error instanceof ConversionRefusal) return error;
  if (error instanceof InputError) return new ConversionRefusal('malformed', error.message);
  if (error instanceof XmlSyntaxError)
    return new ConversionRefusal('malformed', `The XML is not well-formed: ${error.message}`);
  return new ConversionRefusal('failure', `The mock failed: ${messageOf(error)}`);
}

/** Answers `Versions` and the operations, which are given by name. */
export async function serveConversion(
  { request, root, path }: ServiceCall,
  wire: Wire,
  limits: Limits,
  operations: Record<string, Operation>,
): Promise<Response> {
  const atNeighbour = path.startsWith(`${NEIGHBOUR}/`);
  const own = atNeighbour ? path.slice(NEIGHBOUR.length + 1) : path;
  if (own === 'Versions') return request.method === 'GET' ? wire.versions() : wrongMethod(['GET']);
  const [name, operation] = Object.entries(operations).find(([each]) => own === wire.prefix() + each) ?? [];
  if (!operation) {
    const paths = Object.keys(operations).map((each) => wire.prefix() + each);
    return noSuchPath(`This service has ${paths.join(', ')} and Versions.`);
  }
  if (request.method !== 'POST') return wrongMethod(['POST']);
  const body = new Uint8Array(await request.arrayBuffer());
  try {
    const document = wire.unwrap(decodeText(body, 'The body')).trimStart();
    const excess = xmlExcess(document, limits);
    if (excess) decline('over-limit', `The document ${excess}.`);
    if (atNeighbour) decline('not-found', 'This stands in for a neighbouring service, and holds no data.');
    return wire.wrap(operation.convert(document), { ...operation, request });
  } catch (error) {
    const refusal = refusalFor(error);
    const other = refusal.referTo && new URL(refusal.referTo, `${root}/`).href.replace(/\/$/, '');
    return withBreach(
      wire.refusal(refusal, other && `${other}/${wire.prefix()}${name}`),
      refusal.rule,
      refusal.message,
    );
  }
}
