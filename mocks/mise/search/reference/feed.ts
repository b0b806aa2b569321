/** Writes results as Atom or KML, and sends them. */
import { createHash } from 'node:crypto';
import { parseAccept } from 'hono/utils/accept';
import { ATOM, KML } from '../../../../formats/mise/namespaces.js';
import { isoDateTime } from '../../../../formats/time.js';
import { element, leaf, toXml, type Verbatim, type XmlElement } from '../../../../formats/xml/index.js';
import type { Call, Match, RecordKey } from '../../core/model.js';
import type { Parts } from '../../parts.js';
import { chunked, DECLARATION, whole } from '../../core/replies.js';

export interface FeedParts {
  wantsKml(call: Call): boolean;
  feedOf(call: Call, matches: readonly Match[]): Response;
  /** The elements of a feed that come before its entries. */
  feedHead(call: Call): XmlElement[];
  entryOf(call: Call, match: Match): XmlElement;
  summaryOf(match: Match): XmlElement;
  linkTo(call: Call, key: RecordKey): string;
  kmlOf(matches: readonly Match[]): Response;
  placemarkOf(match: Match): XmlElement;
  /** Sends a document that holds a list of items, each already written as XML. */
  sendList(envelope: (items: Verbatim) => XmlElement, items: readonly string[], contentType: string): Response;
  /** Sends a document, which is chunked when it has many pieces. */
  send(pieces: readonly string[], contentType: string): Response;
}

const ATOM_TYPE = 'application/atom+xml; charset=UTF-8';
export const KML_TYPES = ['application/kml', 'application/vnd.google-earth.kml+xml'] as const;
const FEED_TYPES = ['application/atom+xml', 'application/xml', 'text/xml'];
const PIECES_SENT_WHOLE = 22;

const text = (name: string, value: string): XmlElement => element(name, {}, value);

export function feeds(live: Parts): FeedParts {
  return {
    wantsKml({ headers }) {
      const accepted = parseAccept(headers.get('accept') ?? '');
      const weight = (types: readonly string[]): number =>
        Math.max(0, ...accepted.filter(({ type }) => types.includes(type.toLowerCase())).map(({ q }) => q));
      return weight(KML_TYPES) > 0 && weight(KML_TYPES) >= weight(FEED_TYPES);
    },

    feedOf(call, matches) {
      const entries = matches.map((match) => toXml(live.entryOf(call, match)));
      return live.sendList((items) => element('feed', { xmlns: ATOM }, live.feedHead(call), items), entries, ATOM_TYPE);
    },

    feedHead: ({ url, typeName }) => [
      text('title', `Search of ${typeName} records`),
      element('link', { rel: 'alternate', href: url.href }),
      text('id', `urn:plumbline:mise:query:${createHash('sha256').update(url.href).digest('hex')}`),
      text('updated', isoDateTime(live.now())),
      element('author', {}, text('name', 'Plumbline reference MISE')),
    ],

    entryOf: (call, match) =>
      element(
        'entry',
        {},
        text('title', match.record.title),
        element('link', { rel: 'alternate', href: live.linkTo(call, match.record) }),
        element('author', {}, text('name', match.record.entityId)),
        text('id', match.record.recordId),
        text('updated', isoDateTime(match.record.updated)),
        live.summaryOf(match),
      ),

    summaryOf: (match) => element('summary', { type: 'text/xml' }, { verbatim: live.writeRecord(match) }),

    linkTo(call, { type, entityId, recordId }) {
      // A record that only the scope reveals needs the scope to be retrieved as well.
      const scope = [...call.url.searchParams].find(([name]) => name.trim().toLowerCase() === 'scope');
      const pairs = [['entityid', entityId], ['recordid', recordId], ...(scope ? [scope] : [])];
      return `${call.root}/retrieve/${type}?${pairs.map((pair) => pair.map(encodeURIComponent).join('=')).join('&')}`;
    },

    kmlOf(matches) {
      const placemarks = matches.map((match) => toXml(live.placemarkOf(match)));
      const overlay = (items: Verbatim): XmlElement =>
        element('kml', { xmlns: KML }, element('Document', {}, text('name', 'MISE search'), items));
      return live.sendList(overlay, placemarks, `${KML_TYPES[0]}; charset=UTF-8`);
    },

    placemarkOf({ record: { title, recordId, entityId }, track }) {
      const located = track.filter(({ lat }) => lat !== null);
      const coordinates = located.map(({ lat, lng }) => `${lng},${lat}`);
      const point = located[0] && element('Point', {}, leaf('coordinates', coordinates[0]));
      const line = located[1] && element('LineString', {}, leaf('coordinates', coordinates.reverse().join(' ')));
      const data = Object.entries({ recordid: recordId, entityid: entityId });
      return element(
        'Placemark',
        {},
        text('name', title),
        located[0] && element('TimeStamp', {}, text('when', isoDateTime(located[0].time))),
        element(
          'ExtendedData',
          {},
          data.map(([name, value]) => element('Data', { name }, text('value', value))),
        ),
        line ? element('MultiGeometry', {}, point, line) : point,
      );
    },

    sendList(envelope, items, contentType) {
      const [opening = '', closing = ''] = toXml(envelope({ verbatim: '\0' })).split('\0');
      return live.send([opening, ...items, closing], contentType);
    },

    send: (pieces, contentType) =>
      pieces.length > PIECES_SENT_WHOLE
        ? chunked([DECLARATION, ...pieces], contentType)
        : whole(DECLARATION + pieces.join(''), contentType),
  };
}
