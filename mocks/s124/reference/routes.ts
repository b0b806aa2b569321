import { percentDecoded } from '../../../formats/text.js';
import { noSuchPath, withBreach, wrongMethod } from '../../host/breach.js';
import type { BaseParts, MockContext } from '../../host/definition.js';
import { problem } from '../../host/responses.js';
import type { Call, Endpoint } from './model.js';
import type { Parts } from '../parts.js';
import { Refusal, RULES } from './refusal.js';

export interface RoutingParts extends Pick<BaseParts, 'serve'> {
  /** Authenticates a call, and carries it out or refuses it. */
  answer(call: Call): Promise<Response>;
  isPublic(call: Call): boolean;
  refuse(refusal: Refusal, call: Call): Response;
}

const ROUTES = new Map<string, [endpoint: Endpoint, ...methods: string[]]>([
  ['', ['root', 'GET', 'HEAD']],
  ['session', ['session', 'GET', 'DELETE']],
  ['warning', ['warning', 'POST']],
  ['warnings', ['warning', 'POST']], // As design 6.1 spells it.
  ['list', ['list', 'POST']],
  ['subscribe', ['subscribe', 'POST']],
  ['downstream', ['downstream', 'GET']],
  ['cack', ['cack', 'GET']],
  ['pack', ['pack', 'POST']],
  ['capabilities', ['capabilities', 'POST']],
  ['description', ['description', 'GET', 'POST']],
]);

const NO_SUCH_PATH = `There is no such interface. Use: ${[...ROUTES.keys()].filter(Boolean).join('/, ')}/.`;

export function routing({ basePath }: MockContext, live: Parts): RoutingParts {
  return {
    async serve(request) {
      const { method, headers, signal } = request;
      const url = new URL(request.url);
      if (!`${url.pathname}/`.startsWith(`${basePath}/`)) return noSuchPath(`The service is at ${basePath}/.`);
      const [name = '', id, ...rest] = url.pathname.slice(basePath.length).split('/').filter(Boolean);
      const [endpoint, ...methods] = ROUTES.get(name) ?? [];
      if (!endpoint || rest.length > 0 || (id && endpoint !== 'subscribe')) return noSuchPath(NO_SUCH_PATH);
      if (!methods.includes(method)) return wrongMethod(methods);
      const body = new Uint8Array(method === 'POST' ? await request.arrayBuffer() : []);
      const reply = await live.answer({
        endpoint,
        method,
        url,
        headers,
        body,
        signal,
        pathId: id && percentDecoded(id),
      });
      reply.headers.set('Cache-Control', 'no-store'); // A cached poll would hide a warning.
      return reply;
    },

    async answer(call) {
      try {
        if (!live.isPublic(call)) live.authenticate(call);
        return await live[call.endpoint](call);
      } catch (error) {
        if (error instanceof Refusal) return withBreach(live.refuse(error, call), RULES[error.reason], error.message);
        throw error;
      }
    },

    isPublic: ({ endpoint }) => endpoint === 'root',

    refuse: ({ status, message }) =>
      problem(
        status,
        message,
        status === 401 ? { 'WWW-Authenticate': 'Bearer realm="S-124", Basic realm="S-124"' } : {},
      ),
  };
}
