/** Writes LoST answers (RFC 5222, 8.4, 10, 11 and 13). */
import { LOST, LOST_MEDIA_TYPE } from '../../../../formats/lost/protocol.js';
import { PIDF, type Shape } from '../../../../formats/pidf-lo/index.js';
import { isoDateTime, MINUTE } from '../../../../formats/time.js';
import { declare, element, leaf, toXmlDocument, type XmlElement } from '../../../../formats/xml/index.js';
import type { Clock } from '../../../host/clock.js';
import { instantIn } from '../../core/dates.js';
import { Footprint } from './footprint.js';
import { encloses } from './geometry.js';
import { SOURCE, type Boundary, type ListQuery, type LostError, type Query, type Route } from './model.js';

/** Short, so that a client's cache does not hide a change for long. */
const MAPPING_LIFETIME = MINUTE;
const ENGLISH = { 'xml:lang': 'en' };

/** The part that holds the point, or most of the shape. A point in a gap has none. */
function serviceBoundary({ parts }: Boundary, shape: Shape): XmlElement | undefined {
  const [part] =
    shape.type === 'Point'
      ? parts.filter((each) => encloses(each, shape.centre))
      : new Footprint(shape).rank(parts, (each) => [each]);
  const rings = part?.map((ring, index) => {
    const positions = ring.map(([longitude, latitude]) => leaf('gml:pos', `${latitude} ${longitude}`));
    return element(index === 0 ? 'gml:exterior' : 'gml:interior', {}, element('gml:LinearRing', {}, positions));
  });
  const attributes = { ...declare({ gml: PIDF.gml }), srsName: 'urn:ogc:def:crs:EPSG::4326' };
  return rings && element('serviceBoundary', { profile: 'geodetic-2d' }, element('gml:Polygon', attributes, rings));
}

function pathAfter(earlier: string[]): XmlElement {
  const vias = [...earlier, SOURCE].map((source) => element('via', { source }));
  return element('path', {}, vias);
}

export class Answering {
  constructor(private readonly clock: Clock) {}

  mappingAttributes(boundary: Boundary): Record<string, string | undefined> {
    const now = this.clock.now();
    return {
      expires: isoDateTime(Math.min(now + MAPPING_LIFETIME, instantIn(boundary, 'Expire') ?? Infinity)),
      lastUpdated: isoDateTime(instantIn(boundary, 'DateUpdate') ?? now),
      source: SOURCE,
      sourceId: boundary.nguid,
    };
  }

  mapping(boundary: Boundary, { service }: Route, { shape, wantsBoundary }: Query): XmlElement {
    const { DsplayName: name, ServiceNum: number } = boundary.properties;
    return element(
      'mapping',
      this.mappingAttributes(boundary),
      name ? element('displayName', ENGLISH, String(name)) : undefined,
      leaf('service', service),
      // A civic request would need a civic boundary.
      wantsBoundary && shape && serviceBoundary(boundary, shape),
      leaf('uri', boundary.uri),
      leaf('serviceNumber', String(number ?? '').replace(/[^\d*#]/g, '') || undefined),
    );
  }

  response(query: Query, route: Route): XmlElement {
    const unvalidated = query.wantsValidation && { locationValidationUnavailable: 'This is an ECRF, not an LVF.' };
    const warnings = Object.entries({ ...route.warnings, ...unvalidated }).map(([name, message]) =>
      element(name, { message, ...ENGLISH }),
    );
    return element(
      'findServiceResponse',
      { xmlns: LOST.lost },
      route.boundaries.map((boundary) => this.mapping(boundary, route, query)),
      warnings.length > 0 && element('warnings', { source: SOURCE }, warnings),
      pathAfter(query.path),
      element('locationUsed', { id: query.locationId }),
    );
  }

  listResponse({ location, path }: ListQuery, services: string[]): XmlElement {
    return element(
      location ? 'listServicesByLocationResponse' : 'listServicesResponse',
      { xmlns: LOST.lost },
      leaf('serviceList', services.join(' ')),
      pathAfter(path),
      location && element('locationUsed', { id: location.locationId }),
    );
  }

  errors({ kind, message, attributes }: LostError): XmlElement {
    return element(
      'errors',
      { xmlns: LOST.lost, source: SOURCE },
      element(kind, { ...attributes, message, ...ENGLISH }),
    );
  }

  send(root: XmlElement): Response {
    return new Response(toXmlDocument(root), {
      headers: { 'Content-Type': LOST_MEDIA_TYPE, 'Cache-Control': 'no-cache' },
    });
  }
}
