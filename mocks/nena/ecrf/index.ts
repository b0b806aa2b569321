/** An Emergency Call Routing Function: LoST over the current boundaries. */
import type { FedService, Surroundings } from '../core/service.js';
import { Answering } from './reference/answering.js';
import { Boundaries } from './reference/boundaries.js';
import { Endpoint } from './reference/endpoint.js';
import { Listing } from './reference/listing.js';
import { Reading } from './reference/reading.js';
import { Routing } from './reference/routing.js';

export function callRouting({ context: { parts, clock, limits }, atlas }: Surroundings): FedService {
  const boundaries = new Boundaries(atlas);
  const reading = parts.add(new Reading());
  const routing = parts.add(new Routing(clock, atlas, boundaries));
  const listing = parts.add(new Listing(routing));
  const answering = parts.add(new Answering(clock));
  const endpoint = parts.add(new Endpoint(limits, reading, routing, listing, answering));

  return {
    folder: 'Ecrf',
    serve: (call) => endpoint.serve(call),
    target: () => ({ suite: 'nena-ecrf', options: { insideEsinet: true } }),
    start: () => boundaries.clear(),
    clear: () => boundaries.clear(),
  };
}
