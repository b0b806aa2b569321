/** LoST over HTTP (RFC 5222, 14). Start reading here. */
import { messageOf } from '../../../../formats/errors.js';
import type { XmlElement } from '../../../../formats/xml/index.js';
import { noSuchPath, withBreach, wrongMethod } from '../../../host/breach.js';
import type { Limits } from '../../../host/limits.js';
import type { ServiceCall } from '../../core/service.js';
import type { Answering } from './answering.js';
import type { Listing } from './listing.js';
import { LostError, RULES } from './model.js';
import { requestIn, type Reading } from './reading.js';
import type { Routing } from './routing.js';

export class Endpoint {
  constructor(
    private readonly limits: Limits,
    private readonly reading: Reading,
    private readonly routing: Routing,
    private readonly listing: Listing,
    private readonly answering: Answering,
  ) {}

  /** The LoST URL is answered with or without a final slash. */
  answersAt(_url: URL): boolean {
    return true;
  }

  async serve({ request, url, root, path }: ServiceCall): Promise<Response> {
    if (path !== '' || !this.answersAt(url)) return noSuchPath(`The LoST URL is ${root}.`);
    if (request.method !== 'POST') return wrongMethod(['POST']);
    const body = new Uint8Array(await request.arrayBuffer());
    try {
      return this.answering.send(this.#answer(requestIn(body, this.limits)));
    } catch (cause) {
      const error =
        cause instanceof LostError ? cause : new LostError('internalError', `The mock failed: ${messageOf(cause)}`);
      return withBreach(this.answering.send(this.answering.errors(error)), RULES[error.kind], error.message);
    }
  }

  #answer(request: XmlElement): XmlElement {
    if (request.localName === 'findService') {
      const query = this.reading.readFindService(request);
      return this.answering.response(query, this.routing.route(query));
    }
    const query = this.reading.readList(request);
    return this.answering.listResponse(query, this.listing.list(query));
  }
}
