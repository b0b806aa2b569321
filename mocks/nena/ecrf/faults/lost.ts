import { element, type XmlElement } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { fault, replacing, withMappingAttributes, withText, type Alter } from '../alterations.js';
import { lostError } from '../reference/model.js';
import { SOS } from '../reference/service-urns.js';

const withZone =
  (attribute: string, zone: string): Alter =>
  (reference) => ({
    mappingAttributes(boundary) {
      const attributes = reference.mappingAttributes(boundary);
      return { ...attributes, [attribute]: attributes[attribute]?.replace('Z', zone) };
    },
  });

const sentWith =
  (init: (root: XmlElement, response: Response) => ResponseInit): Alter =>
  (reference) => ({
    send(root) {
      const response = reference.send(root);
      return new Response(response.body, init(root, response));
    },
  });

export const lostFaults: Variant[] = [
  fault('reads-longitude-first', 'lost.axis-order', 'A position is read as x and y.', (reference) => ({
    readFindService(request) {
      const query = reference.readFindService(request);
      if (query.shape && 'centre' in query.shape) query.shape.centre.reverse();
      return query;
    },
  })),
  fault(
    'answers-as-text-xml',
    'lost.transport',
    'Answers have the media type text/xml.',
    sentWith(() => ({ headers: { 'Content-Type': 'text/xml' } })),
  ),
  fault(
    'errors-have-status-404',
    'lost.transport',
    'A LoST error is also an HTTP error.',
    sentWith(({ name }, { headers }) => ({ status: name === 'errors' ? 404 : 200, headers })),
  ),
  fault(
    'omits-source-id',
    'lost.mapping',
    'A mapping has no sourceId.',
    withMappingAttributes({ sourceId: undefined }),
  ),
  fault('expires-in-seconds', 'lost.mapping', 'A mapping expires in "60".', withMappingAttributes({ expires: '60' })),
  fault(
    'always-names-sos',
    'lost.service',
    'Every mapping says that it is for urn:service:sos.',
    withText('service', () => SOS),
  ),
  fault(
    'omits-the-path',
    'lost.path',
    'A response has no path.',
    replacing('path', () => []),
  ),
  fault(
    'numbers-the-locations',
    'lost.location-used',
    "locationUsed gives the location's place in the request.",
    replacing('locationUsed', () => [element('locationUsed', { id: 1 })]),
  ),
  fault('errors-have-no-source', 'lost.errors', 'An errors element has no source.', (reference) => ({
    errors: (error) => reference.errors(error).with({ attributes: [] }),
  })),
  fault('errors-are-empty', 'lost.errors', 'An errors element does not say which error.', (reference) => ({
    errors: (error) => reference.errors(error).with({ children: [] }),
  })),

  fault('expiry-has-no-zone', 'lost.mapping', 'expires has no time zone.', withZone('expires', '')),
  fault('update-has-no-zone', 'lost.mapping', 'lastUpdated has no time zone.', withZone('lastUpdated', '')),
  fault('update-is-in-local-time', 'lost.mapping', 'lastUpdated has an offset.', withZone('lastUpdated', '-05:00')),
  fault('has-one-source-id', 'lost.source-id', 'All mappings share an id.', withMappingAttributes({ sourceId: '1' })),
  fault(
    'omits-the-service',
    'lost.service',
    'A mapping has no service.',
    replacing('service', () => []),
  ),
  fault('hides-the-substitute', 'lost.service', 'A substitute goes by the name that was asked for.', (reference) => ({
    route: (query) => ({ ...reference.route(query), service: query.service }),
  })),
  fault(
    'gives-two-sip-uris',
    'lost.uris',
    'A mapping has a second sip URI as a fallback.',
    replacing('uri', (uri) => [uri, element('uri', {}, 'sip:fallback@psap.example')]),
  ),
  fault(
    'gives-a-relative-uri',
    'lost.uris',
    'A mapping also has a URI with no scheme.',
    replacing('uri', (uri) => [uri, element('uri', {}, 'psap.example/text')]),
  ),
  fault('puts-the-path-first', 'lost.structure', 'The children of a response are in reverse order.', (reference) => ({
    response(query, route) {
      const response = reference.response(query, route);
      return response.with({ children: response.elements.reverse() });
    },
  })),
  fault(
    'name-has-no-language',
    'lost.structure',
    'A displayName has no xml:lang.',
    withText('displayName', (text) => text),
  ),
  fault(
    'number-has-hyphens',
    'lost.structure',
    'The service number is written as 9-1-1.',
    withText('serviceNumber', (text) => [...text].join('-')),
  ),
  fault('invents-an-error', 'lost.structure', 'Every error is called "error".', (reference) => ({
    errors: (error) => reference.errors(error).rewrite((each) => each.with({ name: 'error' })),
  })),
  fault(
    'boundary-has-no-profile',
    'lost.boundary',
    'A serviceBoundary does not name its profile.',
    replacing('serviceBoundary', (boundary) => [boundary.with({ attributes: [] })]),
  ),
  fault(
    'warns-of-validation-for-a-point',
    'lost.validation',
    'validateLocation always gets a warning.',
    (reference) => ({
      readFindService: (request) => ({
        ...reference.readFindService(request),
        wantsValidation: request.attribute('validateLocation') === 'true',
      }),
    }),
  ),
  fault('reads-only-the-first-location', 'lost.profiles', 'A later location is never tried.', (reference) => ({
    chooseLocation: (locations) => reference.chooseLocation(locations.slice(0, 1)),
  })),
  fault('ignores-the-profile', 'lost.profiles', 'An unknown profile is taken for a bad location.', () => ({
    chooseLocation: (locations) => locations.at(-1) ?? lostError('badRequest', 'The request has no location.'),
  })),
  fault('has-no-civic-profile', 'lost.profiles', 'The civic profile is not recognized.', () => ({
    findAddress: () => lostError('locationProfileUnrecognized', 'Use geodetic-2d.', { unsupportedProfiles: 'civic' }),
  })),
  fault(
    'never-names-the-location',
    'lost.location-named',
    'Even a response to several locations has no locationUsed.',
    replacing('locationUsed', () => []),
  ),
];
