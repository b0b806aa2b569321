/** LoST has one URL and refuses with the status 200, so a route is a kind of request, and only its response accepts. */
import { LOST } from '../../formats/lost/protocol.js';
import { Violation, type Reply, type Route } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { ordinarySpot } from './given.js';

function hasRoot(reply: Reply, name: string): boolean {
  try {
    return reply.xml().is(`lost:${name}`, LOST);
  } catch (error) {
    if (error instanceof Violation) return false;
    throw error;
  }
}

const request = (name: string, twin: Route<Fixtures>['twin']): Route<Fixtures> => ({
  name,
  matches: ({ operation }) => operation === name,
  accepts: (reply) => hasRoot(reply, `${name}Response`),
  twin,
});

export const routes: Route<Fixtures>[] = [
  request('findService', (fixtures) => fixtures.ecrf.send(ordinarySpot(fixtures))),
  request('listServices', ({ ecrf }) => ecrf.list({})),
  request('listServicesByLocation', (fixtures) => fixtures.ecrf.list({ place: ordinarySpot(fixtures).place })),
];
