import { EMERGENCY_SOS, LOST, SOS } from '../../../../formats/lost/protocol.js';
import { element, type XmlElement } from '../../../../formats/xml/index.js';
import type { NenaVariant } from '../../si/alterations.js';
import { dialect, replacing, withMappingAttributes } from '../alterations.js';
import { reachOf } from '../reference/geometry.js';
import { LostError } from '../reference/model.js';

function prefixed(each: XmlElement): XmlElement {
  return each.name.includes(':') ? each : each.rewrite(prefixed).with({ name: `ns2:${each.name}` });
}

export const ecrfDialects: NenaVariant[] = [
  dialect('url-has-a-slash', 'The LoST URL ends with a slash.', () => ({
    ecrfAnswersAt: ({ pathname }) => pathname.endsWith('/'),
  })),
  dialect('url-has-no-slash', 'The LoST URL with a final slash is not found.', () => ({
    ecrfAnswersAt: ({ pathname }) => !pathname.endsWith('/'),
  })),
  dialect('gap-goes-to-one-side', 'The whole of a gap goes to the newest boundary beside it.', (reference) => ({
    ecrfInGap(all, place) {
      if (reference.ecrfInGap(all, place).length === 0) return [];
      const sides = [...all].sort((a, b) => reachOf(a, place).metres - reachOf(b, place).metres).slice(0, 2);
      return all.filter((each) => sides.includes(each)).slice(-1);
    },
  })),
  dialect('overlap-goes-to-the-oldest', 'The whole of an overlap goes to the oldest boundary.', () => ({
    ecrfInOverlap: (holders) => holders.slice(0, 1),
  })),
  dialect('overlap-gives-every-mapping', 'A point in an overlap gets a mapping for each boundary.', () => ({
    ecrfInOverlap: (holders) => holders,
  })),
  dialect('mappings-are-not-cached', 'expires is NO-CACHE.', withMappingAttributes({ expires: 'NO-CACHE' })),
  dialect('mappings-never-expire', 'expires is NO-EXPIRATION.', withMappingAttributes({ expires: 'NO-EXPIRATION' })),
  dialect('service-of-psaps-is-sos', 'The PSAP layer is served as sos, not under its own URN.', (reference) => ({
    ecrfServes: (boundary, service) =>
      boundary.layer === 'PsapPolygon'
        ? [SOS, EMERGENCY_SOS].includes(service)
        : reference.ecrfServes(boundary, service),
  })),
  dialect('service-unknown-goes-to-the-psap', 'The PSAP stands in for any unknown service.', () => ({
    ecrfSubstitute: () => SOS,
  })),
  dialect('reads-only-the-four-layers', 'ServiceBoundaryPolygon is not read.', (reference) => ({
    ecrfServes: (boundary, service) =>
      boundary.layer !== 'ServiceBoundaryPolygon' && reference.ecrfServes(boundary, service),
  })),
  dialect('has-a-default-route', 'A location that is not found gets a default mapping.', (reference) => ({
    ecrfRoute(query) {
      try {
        return reference.ecrfRoute(query);
      } catch (error) {
        if (!(error instanceof LostError) || error.kind !== 'notFound') throw error;
        const boundaries = reference.ecrfBoundaries().slice(-1);
        const fallback = boundaries.map((each) => ({ ...each, uri: 'sip:default@psap.example' }));
        const warnings = { defaultMappingReturned: error.message };
        return { service: query.service, boundaries: fallback, warnings };
      }
    },
  })),
  dialect(
    'adds-another-scheme',
    'A mapping has an xmpp URI before the one from the data.',
    replacing('uri', (uri) => [element('uri', {}, 'xmpp:text@psap.example'), uri]),
  ),
  dialect('omits-location-used', 'A response to a single location has no locationUsed.', (reference) => ({
    ecrfResponse: (query, route) =>
      reference
        .ecrfResponse(query, route)
        .rewrite(({ name }) => (name === 'locationUsed' && query.choices === 1 ? [] : undefined)),
  })),
  dialect('shape-gives-every-mapping', 'A shape gets a mapping for each boundary that it meets.', () => ({
    ecrfForShape: (overlapping) => overlapping,
  })),
  dialect(
    'lists-sub-services-too',
    'A list of the top-level services also has those below them.',
    (reference, live) => ({
      ecrfList(query) {
        const top = reference.ecrfList(query);
        return query.parent ? top : [...top, ...top.flatMap((parent) => live.ecrfList({ ...query, parent }))];
      },
    }),
  ),
  dialect('times-have-milliseconds', 'lastUpdated has a fraction of a second.', (reference) => ({
    ecrfMappingAttributes(boundary) {
      const attributes = reference.ecrfMappingAttributes(boundary);
      return { ...attributes, lastUpdated: attributes.lastUpdated?.replace('Z', '.125Z') };
    },
  })),
  dialect(
    'adds-an-extension',
    'An element of another namespace follows the path.',
    replacing('path', (path) => [path, element('x:trace', { 'xmlns:x': 'urn:example:trace', id: 7 })]),
  ),
  dialect('always-gives-the-boundary', 'The service boundary is sent by value unasked.', (reference) => ({
    ecrfRead: (request) => ({ ...reference.ecrfRead(request), wantsBoundary: true }),
  })),
  dialect('prefixes-its-elements', 'The LoST namespace has a prefix.', (reference) => ({
    ecrfSend: (root) => reference.ecrfSend(prefixed(root).with({ scope: { ns2: LOST.lost } })),
  })),
];
