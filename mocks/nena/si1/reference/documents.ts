/** The Atom around the actions. */
import { createHash } from 'node:crypto';
import { ACTION_SCHEME, ATOM, ATOM_PUBLISHING, GEORSS } from '../../../../formats/atom/namespaces.js';
import { envelopeOf } from '../../../../formats/geopackage/geometry.js';
import type { Envelope } from '../../../../formats/geopackage/model.js';
import { FEATURE_NAMESPACES } from '../../../../formats/nena/wfs-feature.js';
import { FES, WFS } from '../../../../formats/ows/namespaces.js';
import { declare, element, leaf, type XmlElement } from '../../../../formats/xml/index.js';
import type { Ledger, LoggedChange } from '../../core/ledger.js';
import type { TransactionIds } from '../../core/transaction-ids.js';
import type { Actions } from './actions.js';
import type { FeedPage } from './paging.js';

const TITLE = 'Replication feed';

/** A name-based UUID, of version 5. */
function uuidOf(namespace: string, name: string): string {
  const hash = createHash('sha1').update(namespace.replaceAll('-', ''), 'hex').update(name).digest();
  hash.writeUInt8((hash.readUInt8(6) & 0x0f) | 0x50, 6);
  hash.writeUInt8((hash.readUInt8(8) & 0x3f) | 0x80, 8);
  return hash.toString('hex', 0, 16).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export class Documents {
  constructor(
    private readonly ledger: Ledger,
    private readonly ids: TransactionIds,
    private readonly actions: Actions,
    private readonly feedUuid: () => string,
  ) {}

  namespaces(): Record<string, string> {
    return { '': ATOM, georss: GEORSS, wfs: WFS, fes: FES, ...FEATURE_NAMESPACES };
  }

  entryId({ position }: LoggedChange): string {
    return `urn:uuid:${uuidOf(this.feedUuid(), String(position))}`;
  }

  updated({ transaction }: LoggedChange): string {
    return new Date(transaction.at).toISOString();
  }

  content(change: LoggedChange): XmlElement {
    return element('content', { type: 'application/xml' }, this.actions.action(change));
  }

  geoRss([west, south, east, north]: Envelope): XmlElement | undefined {
    return west === east && south === north
      ? leaf('georss:point', `${south} ${west}`)
      : leaf('georss:box', `${south} ${west} ${north} ${east}`);
  }

  entry(change: LoggedChange): XmlElement {
    const { operation, layer, properties, geometry, transaction } = change;
    const envelope = geometry && envelopeOf(geometry);
    return element(
      'entry',
      {},
      leaf('id', this.entryId(change)),
      leaf('title', `${operation} ${layer} ${String(properties.NGUID)}`),
      leaf('updated', this.updated(change)),
      element('author', {}, leaf('name', String(properties.DiscrpAgID ?? 'unknown'))),
      element('category', { scheme: ACTION_SCHEME, term: operation.toLowerCase() }),
      leaf('summary', `Part of transaction ${this.ids.idOf(transaction)}.`),
      envelope && this.geoRss(envelope),
      this.content(change),
    );
  }

  feed({ changes, links }: FeedPage, root: string, self: string): XmlElement {
    return element(
      'feed',
      declare(this.namespaces()),
      leaf('id', `urn:uuid:${this.feedUuid()}`),
      leaf('title', TITLE),
      leaf('updated', new Date(this.ledger.log.at(-1)?.at ?? 0).toISOString()),
      element('author', {}, leaf('name', 'Plumbline')),
      element('link', { rel: 'self', href: self }),
      element('link', { rel: 'first', href: root }),
      Object.entries(links).map(
        ([rel, cursor]) => cursor && element('link', { rel, href: `${root}?${cursor.heading}=${cursor.position}` }),
      ),
      changes.map((change) => this.entry(change)),
    );
  }
}

/** RFC 5023. The empty <accept> says that the collection takes no new members. */
export function serviceDocument(feedUrl: string): XmlElement {
  const collection = element('collection', { href: feedUrl }, leaf('atom:title', TITLE), element('accept'));
  const workspace = element('workspace', {}, leaf('atom:title', 'Spatial Interface'), collection);
  return element('service', declare({ '': ATOM_PUBLISHING, atom: ATOM }), workspace);
}
