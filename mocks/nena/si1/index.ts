/** The first Spatial Interface, of section 3.6: an Atom feed of the log that SIv2 serves. */
import { randomUUID } from 'node:crypto';
import { ATOM_MEDIA_TYPE } from '../../../formats/atom/namespaces.js';
import { toXmlDocument, type XmlElement } from '../../../formats/xml/index.js';
import { breach, noSuchPath, wrongMethod } from '../../host/breach.js';
import type { Parts } from '../parts.js';
import { RULES } from '../si/reference/refusal.js';
import type { FedService, ServiceCall, Surroundings } from '../core/service.js';
import { actions, type ActionParts } from './actions.js';
import { documents, serviceDocument, type DocumentParts } from './documents.js';
import { paging, type PagingParts } from './paging.js';

export interface Si1Parts extends ActionParts, DocumentParts, PagingParts {
  si1Serve(call: ServiceCall): Response;
  si1MediaType(): string;
}

const FEED_UUID = 'si1-feed';

const xmlReply = (root: XmlElement, mediaType: string): Response =>
  new Response(toXmlDocument(root), {
    headers: { 'Content-Type': `${mediaType}; charset=UTF-8`, 'Cache-Control': 'no-cache' },
  });

function serveFeed(live: Parts, { request, url, root, path }: ServiceCall): Response {
  if (path !== '' && path !== 'service') return noSuchPath(`The replication feed is at ${root}.`);
  if (request.method !== 'GET' && request.method !== 'HEAD') return wrongMethod(['GET', 'HEAD']);
  if (path === 'service') return xmlReply(serviceDocument(root), 'application/atomsvc+xml');
  const cursors = (['before', 'after'] as const).flatMap((heading) =>
    url.searchParams
      .getAll(heading)
      .map((text) => ({ heading, position: /^\d{1,15}$/.test(text) ? Number(text) : NaN })),
  );
  if (cursors.length > 1 || Number.isNaN(cursors[0]?.position))
    return breach(RULES['bad-parameter'] ?? '', 400, 'Give "before" or "after" once, as a whole number.');
  return xmlReply(live.si1Feed(live.si1Page(cursors[0]), root, url.href), live.si1MediaType());
}

export function replicationFeed({ context: { store }, live, ledger }: Surroundings): FedService<Si1Parts> {
  let uuid = '';
  // Positions start again when the data is cleared, so the feed and its entries then get new ids.
  const renew = (): void => store.saveSetting(FEED_UUID, randomUUID());
  return {
    folder: 'Si1',
    parts: () => ({
      ...actions(live),
      ...documents(ledger, live, () => uuid),
      ...paging(ledger, live),
      si1Serve: (call) => serveFeed(live, call),
      si1MediaType: () => ATOM_MEDIA_TYPE,
    }),
    start() {
      if (!store.setting(FEED_UUID)) renew();
      uuid = store.setting(FEED_UUID) ?? '';
    },
    clear: renew,
    serve: (call) => live.si1Serve(call),
    target: () => ({ suite: 'nena-si1', options: { wholeHistory: true } }),
  };
}
