import { unescape } from 'node:querystring';
import { messageOf } from '../../../../formats/errors.js';
import { withBreach, wrongMethod } from '../../../host/breach.js';
import type { BaseParts, MockContext } from '../../../host/definition.js';
import { isDiskFull } from '../../../host/disk.js';
import { problem } from '../../../host/responses.js';
import type { Call, Endpoint } from './model.js';
import type { Parts } from '../../parts.js';
import { refuse, RULES, SiRefusal } from './refusal.js';
import { Unauthenticated } from '../../core/authentication.js';
import type { FedService } from '../../core/service.js';

export interface RoutingParts extends Pick<BaseParts, 'serve'> {
  /** What comes before every path but Versions. */
  prefix(): string;
  /** Applies the policy to a call, and carries it out. */
  answer(call: Call): Promise<Response>;
  refusal(refusal: SiRefusal): Response;
  json(body: object, call: Call): Response;
}

type Route = [path: RegExp, endpoint: Endpoint, method?: string];

const COMMON: Route[] = [
  [/^transactions$/, 'transactions'],
  [/^transactions\/since$/, 'since'],
  [/^transactions\/([^/]+)$/, 'transaction'],
  [/^subscribers\/subscribe$/, 'subscribe', 'POST'],
  [/^subscribers\/([^/]+)\/commit$/, 'commit', 'PUT'],
  [/^subscribers\/([^/]+)\/committed$/, 'committed'],
  [/^subscribers\/([^/]+)\/notCommitted$/, 'notCommitted'],
  [/^formats\/supported$/, 'formats'],
];
const PROSE: Route[] = [
  [/^transactions\/details$/, 'details'],
  [/^snapshot$/, 'snapshot'],
  [/^formats\/transferCodings$/, 'codings'],
  ...COMMON,
];
const OPENAPI: Route[] = [
  [/^transactions\/export$/, 'export'],
  [/^transactions\/export\/from$/, 'exportFrom'],
  ...COMMON,
];

export function routing(
  { basePath, profile }: MockContext,
  live: Parts,
  services: readonly FedService<object>[],
): RoutingParts {
  const byFolder = new Map(services.map((service) => [service.folder.toLowerCase(), service]));

  function find(pathname: string): { endpoint: Endpoint; method: string; pathId: string } {
    if (pathname === `${basePath}/Versions`) return { endpoint: 'versions', method: 'GET', pathId: '' };
    const root = `${basePath}/${live.prefix()}`;
    const path = pathname.startsWith(root) ? pathname.slice(root.length) : '';
    for (const [pattern, endpoint, method = 'GET'] of profile === 'prose' ? PROSE : OPENAPI) {
      const match = pattern.exec(path);
      if (match) return { endpoint, method, pathId: unescape(match[1] ?? '') };
    }
    return refuse('not-found', `The ${profile} profile has no such operation. Try ${root}transactions.`);
  }

  return {
    async serve(request, connection) {
      try {
        const client = live.authenticate(connection);
        const url = new URL(request.url);
        const { pathname, searchParams: query } = url;
        const [, folder = '', ...rest] = pathname.startsWith(`${basePath}/`)
          ? pathname.slice(basePath.length).split('/')
          : [];
        const service = byFolder.get(folder.toLowerCase());
        if (service) {
          const root = `${url.origin}${basePath}/${service.folder}`;
          return await service.serve({ request, url, root, path: rest.join('/').replace(/\/$/, ''), client });
        }
        const { endpoint, method, pathId } = find(pathname);
        if (request.method !== method) return wrongMethod([method]);
        return await live.answer({ endpoint, query, pathId, client, request });
      } catch (error) {
        if (isDiskFull(error)) throw error; // The host answers it, as for every mock.
        const refusal =
          error instanceof Unauthenticated
            ? new SiRefusal('unauthenticated', error.message)
            : error instanceof SiRefusal
              ? error
              : new SiRefusal('failure', `The mock failed: ${messageOf(error)}`);
        return withBreach(live.refusal(refusal), RULES[refusal.reason], refusal.message);
      }
    },

    prefix: () => (profile === 'prose' ? '' : 'v1/'),

    async answer(call) {
      if (!live.permits(call)) refuse('forbidden', 'The access policy does not allow this client that operation.');
      return live[call.endpoint](call);
    },

    refusal: ({ status, message }) => problem(status, message),

    json: (body) => new Response(JSON.stringify(body), { headers: { 'Content-Type': 'application/json' } }),
  };
}
