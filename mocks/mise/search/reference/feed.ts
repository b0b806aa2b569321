/** Writes results as Atom or KML, and sends them. */
import { createHash } from 'node:crypto';
import { parseAccept } from 'hono/utils/accept';
import { ATOM, KML } from '../../../../formats/mise/namespaces.js';
import { isoDateTime } from '../../../../formats/time.js';
import { element, leaf, toXml, type Verbatim, type XmlElement } from '../../../../formats/xml/index.js';
import type { Core } from '../../core/index.js';
import type { Call, Match } from '../../core/model.js';
import { chunked, DECLARATION, whole } from '../../core/replies.js';

const ATOM_TYPE = 'application/atom+xml; charset=UTF-8';
export const KML_TYPES = ['application/kml', 'application/vnd.google-earth.kml+xml'] as const;
const FEED_TYPES = ['application/atom+xml', 'application/xml', 'text/xml'];
const PIECES_SENT_WHOLE = 22;

const text = (name: string, value: string): XmlElement => element(name, {}, value);

export class Feeds {
  constructor(private readonly core: Core) {}

  wantsKml({ headers }: Call): boolean {
    const accepted = parseAccept(headers.get('accept') ?? '');
    const weight = (types: readonly string[]): number =>
      Math.max(0, ...accepted.filter(({ type }) => types.includes(type.toLowerCase())).map(({ q }) => q));
    return weight(KML_TYPES) > 0 && weight(KML_TYPES) >= weight(FEED_TYPES);
  }

  feedOf(call: Call, matches: readonly Match[]): Response {
    const entries = matches.map((match) => toXml(this.entryOf(call, match)));
    return this.sendList((items) => element('feed', { xmlns: ATOM }, this.feedHead(call), items), entries, ATOM_TYPE);
  }

  /** The elements of a feed that come before its entries. */
  feedHead({ url, typeName }: Call): XmlElement[] {
    return [
      text('title', `Search of ${typeName} records`),
      element('link', { rel: 'alternate', href: url.href }),
      text('id', `urn:plumbline:mise:query:${createHash('sha256').update(url.href).digest('hex')}`),
      text('updated', isoDateTime(this.core.clock.now())),
      element('author', {}, text('name', 'Plumbline reference MISE')),
    ];
  }

  entryOf(call: Call, match: Match): XmlElement {
    return element(
      'entry',
      {},
      text('title', match.record.title),
      element('link', { rel: 'alternate', href: this.core.links.linkTo(call, match.record) }),
      element('author', {}, text('name', match.record.entityId)),
      text('id', match.record.recordId),
      text('updated', isoDateTime(match.record.updated)),
      this.summaryOf(match),
    );
  }

  summaryOf(match: Match): XmlElement {
    return element('summary', { type: 'text/xml' }, { verbatim: this.core.records.writeRecord(match) });
  }

  kmlOf(matches: readonly Match[]): Response {
    const placemarks = matches.map((match) => toXml(this.placemarkOf(match)));
    const overlay = (items: Verbatim): XmlElement =>
      element('kml', { xmlns: KML }, element('Document', {}, text('name', 'MISE search'), items));
    return this.sendList(overlay, placemarks, `${KML_TYPES[0]}; charset=UTF-8`);
  }

  placemarkOf({ record: { title, recordId, entityId }, track }: Match): XmlElement {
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
  }

  /** Sends a document that holds a list of items, each already written as XML. */
  sendList(envelope: (items: Verbatim) => XmlElement, items: readonly string[], contentType: string): Response {
    const [opening = '', closing = ''] = toXml(envelope({ verbatim: '\0' })).split('\0');
    return this.send([opening, ...items, closing], contentType);
  }

  /** Sends a document, which is chunked when it has many pieces. */
  send(pieces: readonly string[], contentType: string): Response {
    return pieces.length > PIECES_SENT_WHOLE
      ? chunked([DECLARATION, ...pieces], contentType)
      : whole(DECLARATION + pieces.join(''), contentType);
  }
}
