/** An Emergency Call Routing Function: LoST over the current boundaries. */
import { messageOf } from '../../../formats/errors.js';
import type { XmlElement } from '../../../formats/xml/index.js';
import { noSuchPath, withBreach, wrongMethod } from '../../host/breach.js';
import type { FedService, Surroundings } from '../core/service.js';
import { answering, type EcrfAnsweringParts } from './reference/answering.js';
import { Boundaries } from './reference/boundaries.js';
import { listing, type EcrfListingParts } from './reference/listing.js';
import { LostError, RULES } from './reference/model.js';
import { reading, requestIn, type EcrfReadingParts } from './reference/reading.js';
import { routing, type EcrfRoutingParts } from './reference/routing.js';

export interface EcrfParts extends EcrfReadingParts, EcrfRoutingParts, EcrfListingParts, EcrfAnsweringParts {
  ecrfAnswersAt(url: URL): boolean;
}

export function callRouting(surroundings: Surroundings): FedService<EcrfParts> {
  const { context, live, atlas } = surroundings;
  const boundaries = new Boundaries(atlas);

  function answer(request: XmlElement): XmlElement {
    if (request.localName === 'findService') {
      const query = live.ecrfRead(request);
      return live.ecrfResponse(query, live.ecrfRoute(query));
    }
    const query = live.ecrfReadList(request);
    return live.ecrfListResponse(query, live.ecrfList(query));
  }

  return {
    folder: 'Ecrf',
    parts: () => ({
      ecrfAnswersAt: () => true,
      ...reading(surroundings),
      ...routing(surroundings, boundaries),
      ...listing(surroundings),
      ...answering(surroundings),
    }),
    async serve({ request, url, root, path }) {
      if (path !== '' || !live.ecrfAnswersAt(url)) return noSuchPath(`The LoST URL is ${root}.`);
      if (request.method !== 'POST') return wrongMethod(['POST']);
      const body = new Uint8Array(await request.arrayBuffer());
      try {
        return live.ecrfSend(answer(requestIn(body, context.limits)));
      } catch (cause) {
        const error =
          cause instanceof LostError ? cause : new LostError('internalError', `The mock failed: ${messageOf(cause)}`);
        return withBreach(live.ecrfSend(live.ecrfErrors(error)), RULES[error.kind], error.message);
      }
    },
    target: () => ({ suite: 'nena-ecrf', options: { insideEsinet: true } }),
    start: () => boundaries.clear(),
    clear: () => boundaries.clear(),
  };
}
