import { LOST } from '../../../../formats/lost/protocol.js';
import { element, type XmlElement } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { dialect, replacing, withMappingAttributes } from '../alterations.js';
import { offsetToBorder } from '../reference/geometry.js';
import { LostError } from '../reference/model.js';
import { EMERGENCY_SOS, SOS } from '../reference/service-urns.js';

function prefixed(each: XmlElement): XmlElement {
  return each.name.includes(':') ? each : each.rewrite(prefixed).with({ name: `ns2:${each.name}` });
}

export const ecrfDialects: Variant[] = [
  dialect('url-has-a-slash', 'The LoST URL ends with a slash.', () => ({
    answersAt: ({ pathname }) => pathname.endsWith('/'),
  })),
  dialect('url-has-no-slash', 'The LoST URL with a final slash is not found.', () => ({
    answersAt: ({ pathname }) => !pathname.endsWith('/'),
  })),
  dialect('gap-goes-to-one-side', 'The whole of a gap goes to the newest boundary beside it.', (reference) => ({
    chooseInGap(all, place) {
      if (reference.chooseInGap(all, place).length === 0) return [];
      const sides = [...all]
        .sort((a, b) => offsetToBorder(a, place).metres - offsetToBorder(b, place).metres)
        .slice(0, 2);
      return all.filter((each) => sides.includes(each)).slice(-1);
    },
  })),
  dialect('overlap-goes-to-the-oldest', 'The whole of an overlap goes to the oldest boundary.', () => ({
    chooseInOverlap: (holders) => holders.slice(0, 1),
  })),
  dialect('overlap-gives-every-mapping', 'A point in an overlap gets a mapping for each boundary.', () => ({
    chooseInOverlap: (holders) => holders,
  })),
  dialect('mappings-are-not-cached', 'expires is NO-CACHE.', withMappingAttributes({ expires: 'NO-CACHE' })),
  dialect('mappings-never-expire', 'expires is NO-EXPIRATION.', withMappingAttributes({ expires: 'NO-EXPIRATION' })),
  dialect('service-of-psaps-is-sos', 'The PSAP layer is served as sos, not under its own URN.', (reference) => ({
    serves: (boundary, service) =>
      boundary.layer === 'PsapPolygon' ? [SOS, EMERGENCY_SOS].includes(service) : reference.serves(boundary, service),
  })),
  dialect('service-unknown-goes-to-the-psap', 'The PSAP stands in for any unknown service.', () => ({
    substitute: () => SOS,
  })),
  dialect('reads-only-the-four-layers', 'ServiceBoundaryPolygon is not read.', (reference) => ({
    serves: (boundary, service) => boundary.layer !== 'ServiceBoundaryPolygon' && reference.serves(boundary, service),
  })),
  dialect('has-a-default-route', 'A location that is not found gets a default mapping.', (reference) => ({
    route(query) {
      try {
        return reference.route(query);
      } catch (error) {
        if (!(error instanceof LostError) || error.kind !== 'notFound') throw error;
        const boundaries = reference.boundaries().slice(-1);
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
    response: (query, route) =>
      reference
        .response(query, route)
        .rewrite(({ name }) => (name === 'locationUsed' && query.choices === 1 ? [] : undefined)),
  })),
  dialect('shape-gives-every-mapping', 'A shape gets a mapping for each boundary that it meets.', () => ({
    chooseForShape: (overlapping) => overlapping,
  })),
  dialect(
    'lists-sub-services-too',
    'A list of the top-level services also has those below them.',
    (reference, live) => ({
      list(query) {
        const top = reference.list(query);
        return query.parent ? top : [...top, ...top.flatMap((parent) => live.list({ ...query, parent }))];
      },
    }),
  ),
  dialect('times-have-milliseconds', 'lastUpdated has a fraction of a second.', (reference) => ({
    mappingAttributes(boundary) {
      const attributes = reference.mappingAttributes(boundary);
      return { ...attributes, lastUpdated: attributes.lastUpdated?.replace('Z', '.125Z') };
    },
  })),
  dialect(
    'adds-an-extension',
    'An element of another namespace follows the path.',
    replacing('path', (path) => [path, element('x:trace', { 'xmlns:x': 'urn:example:trace', id: 7 })]),
  ),
  dialect('always-gives-the-boundary', 'The service boundary is sent by value unasked.', (reference) => ({
    readFindService: (request) => ({ ...reference.readFindService(request), wantsBoundary: true }),
  })),
  dialect('prefixes-its-elements', 'The LoST namespace has a prefix.', (reference) => ({
    send: (root) => reference.send(prefixed(root).with({ scope: { ns2: LOST.lost } })),
  })),
];
