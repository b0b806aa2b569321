/** Each operation of the OpenAPI documents is a route. Its twin is the good request that the generated checks start from. */
import { documentOf, PROFILES } from '../../formats/nena/api.js';
import { operationsIn } from '../../formats/openapi.js';
import { lists } from '../common/nena/si/client.js';
import type { Facts } from '../common/nena/si/probe.js';
import type { Reply, Route } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { provenRequest } from './good-requests.js';

export const OPERATIONS_OF_PROFILES = PROFILES.flatMap((profile) =>
  operationsIn(documentOf(profile)).map((each) => ({ ...each, profile })),
);

/** `transactions/since` must be tried before `transactions/{id}`. The list of transactions vouches for unknown paths. */
const rank = (template: string): number => (template === '/transactions' ? 0 : template.includes('{') ? 2 : 1);

/** The good request of the generated checks commits something first, and a twin should not rely on another route. */
const listCommitted = async ({ si, subscribers }: Fixtures): Promise<Reply> =>
  si.ask(lists.of((await subscribers.add()).id, 'committed'));

export const routes: Route<Fixtures, Facts>[] = OPERATIONS_OF_PROFILES.toSorted(
  (a, b) => rank(a.template) - rank(b.template),
).map((operation) => {
  const path = new RegExp(`^(v1/)?${operation.template.slice(1).replace(/\{\w+\}/g, '[^/]*')}$`);
  return {
    name: `${operation.method} ${operation.template}`,
    matches: (request, { profile }) =>
      profile === operation.profile && request.method === operation.method && path.test(request.path),
    twin: operation.id === 'committed' ? listCommitted : (fixtures) => provenRequest(fixtures, operation),
  };
});
