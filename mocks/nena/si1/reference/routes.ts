import { ATOM_MEDIA_TYPE } from '../../../../formats/atom/namespaces.js';
import { toXmlDocument, type XmlElement } from '../../../../formats/xml/index.js';
import { breach, noSuchPath, wrongMethod } from '../../../host/breach.js';
import { VALID_PARAMETERS } from '../../core/rules.js';
import type { ServiceCall } from '../../core/service.js';
import { serviceDocument, type Documents } from './documents.js';
import type { Paging } from './paging.js';

const xmlReply = (root: XmlElement, mediaType: string): Response =>
  new Response(toXmlDocument(root), {
    headers: { 'Content-Type': `${mediaType}; charset=UTF-8`, 'Cache-Control': 'no-cache' },
  });

export class Routes {
  constructor(
    private readonly paging: Paging,
    private readonly documents: Documents,
  ) {}

  serve({ request, url, root, path }: ServiceCall): Response {
    if (path !== '' && path !== 'service') return noSuchPath(`The replication feed is at ${root}.`);
    if (request.method !== 'GET' && request.method !== 'HEAD') return wrongMethod(['GET', 'HEAD']);
    if (path === 'service') return xmlReply(serviceDocument(root), 'application/atomsvc+xml');
    const cursors = (['before', 'after'] as const).flatMap((heading) =>
      url.searchParams
        .getAll(heading)
        .map((text) => ({ heading, position: /^\d{1,15}$/.test(text) ? Number(text) : NaN })),
    );
    if (cursors.length > 1 || Number.isNaN(cursors[0]?.position))
      return breach(VALID_PARAMETERS, 400, 'Give "before" or "after" once, as a whole number.');
    return xmlReply(this.documents.feed(this.paging.page(cursors[0]), root, url.href), this.mediaType());
  }

  mediaType(): string {
    return ATOM_MEDIA_TYPE;
  }
}
