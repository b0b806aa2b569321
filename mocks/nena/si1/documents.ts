/** The Atom around the actions. */
import { createHash } from 'node:crypto';
import { ACTION_SCHEME, ATOM, ATOM_PUBLISHING, GEORSS } from '../../../formats/atom/namespaces.js';
import { envelopeOf } from '../../../formats/geopackage/geometry.js';
import type { Envelope } from '../../../formats/geopackage/model.js';
import { FEATURE_NAMESPACES } from '../../../formats/nena/wfs-feature.js';
import { FES, WFS } from '../../../formats/ows/namespaces.js';
import { declare, element, leaf, type XmlElement } from '../../../formats/xml/index.js';
import type { Ledger, LoggedChange } from '../core/ledger.js';
import type { Parts } from '../parts.js';
import type { FeedPage } from './paging.js';

export interface DocumentParts {
  si1Namespaces(): Record<string, string>;
  si1EntryId(change: LoggedChange): string;
  si1Updated(change: LoggedChange): string;
  si1Content(change: LoggedChange): XmlElement;
  si1GeoRss(envelope: Envelope): XmlElement | undefined;
  si1Entry(change: LoggedChange): XmlElement;
  si1Feed(page: FeedPage, root: string, self: string): XmlElement;
}

const TITLE = 'Replication feed';

/** A name-based UUID, of version 5. */
function uuidOf(namespace: string, name: string): string {
  const hash = createHash('sha1').update(namespace.replaceAll('-', ''), 'hex').update(name).digest();
  hash.writeUInt8((hash.readUInt8(6) & 0x0f) | 0x50, 6);
  hash.writeUInt8((hash.readUInt8(8) & 0x3f) | 0x80, 8);
  return hash.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export function documents(ledger: Ledger, live: Parts, feedUuid: () => string): DocumentParts {
  return {
    si1Namespaces: () => ({ '': ATOM, georss: GEORSS, wfs: WFS, fes: FES, ...FEATURE_NAMESPACES }),

    si1EntryId: ({ position }) => `urn:uuid:${uuidOf(feedUuid(), String(position))}`,

    si1Updated: ({ transaction }) => new Date(transaction.at).toISOString(),

    si1Content: (change) => element('content', { type: 'application/xml' }, live.si1Action(change)),

    si1GeoRss: ([west, south, east, north]) =>
      west === east && south === north
        ? leaf('georss:point', `${south} ${west}`)
        : leaf('georss:box', `${south} ${west} ${north} ${east}`),

    si1Entry(change) {
      const { operation, layer, properties, geometry, transaction } = change;
      const envelope = geometry && envelopeOf(geometry);
      return element(
        'entry',
        {},
        leaf('id', live.si1EntryId(change)),
        leaf('title', `${operation} ${layer} ${String(properties.NGUID)}`),
        leaf('updated', live.si1Updated(change)),
        element('author', {}, leaf('name', String(properties.DiscrpAgID ?? 'unknown'))),
        element('category', { scheme: ACTION_SCHEME, term: operation.toLowerCase() }),
        leaf('summary', `Part of transaction ${live.idOf({ ...transaction, items: [] })}.`),
        envelope && live.si1GeoRss(envelope),
        live.si1Content(change),
      );
    },

    si1Feed: ({ changes, links }, root, self) =>
      element(
        'feed',
        declare(live.si1Namespaces()),
        leaf('id', `urn:uuid:${feedUuid()}`),
        leaf('title', TITLE),
        leaf('updated', new Date(ledger.log.at(-1)?.at ?? 0).toISOString()),
        element('author', {}, leaf('name', 'Plumbline')),
        element('link', { rel: 'self', href: self }),
        element('link', { rel: 'first', href: root }),
        Object.entries(links).map(
          ([rel, cursor]) => cursor && element('link', { rel, href: `${root}?${cursor.heading}=${cursor.position}` }),
        ),
        changes.map((change) => live.si1Entry(change)),
      ),
  };
}

/** RFC 5023. The empty <accept> says that the collection takes no new members. */
export function serviceDocument(feedUrl: string): XmlElement {
  const collection = element('collection', { href: feedUrl }, leaf('atom:title', TITLE), element('accept'));
  const workspace = element('workspace', {}, leaf('atom:title', 'Spatial Interface'), collection);
  return element('service', declare({ '': ATOM_PUBLISHING, atom: ATOM }), workspace);
}
