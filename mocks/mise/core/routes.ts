import { Hono } from 'hono';
import { noSuchPath, wrongMethod } from '../../host/breach.js';
import type { BaseParts, MockContext } from '../../host/definition.js';
import type { Connection } from '../../host/handler.js';
import { problem } from '../../host/responses.js';
import type { Parts } from '../parts.js';
import type { Account } from './accounts.js';
import type { Call, Operation } from './model.js';
import { Refusal } from './refusal.js';

export type Endpoint = (call: Call, caller: Account) => Response;

export type Route = readonly [method: string, path: string, operation: Operation];
type Router = Hono<{ Bindings: Connection }>;

export interface RoutingParts extends Pick<BaseParts, 'serve'> {
  routes(): readonly Route[];
  /** Authenticates a call, and carries it out or refuses it. */
  answer(call: Call): Response | Promise<Response>;
  refuse(refusal: Refusal, call: Call): Response;
}

/** A record id may hold a line break, which `.` would not match. */
const ROUTES: readonly Route[] = [
  ['GET', '/publish/version', 'version'],
  ['PUT', '/publish/:type', 'publish'],
  ['PUT', '/publish/:type/:rest{[\\s\\S]+}', 'publish'],
  ['DELETE', '/publish/:type/:rest{[\\s\\S]+}', 'delete'],
  ['PUT', '/update/:type', 'update'],
  ['GET', '/search/:type', 'search'],
  ['GET', '/search/:type/documentation/:rest?', 'documentation'],
  ['GET', '/search/:type/rendering', 'rendering'],
  ['GET', '/specification/:rest?', 'specification'],
  ['GET', '/retrieve/:type', 'retrieve'],
  ['GET', '/positSearch', 'positSearch'],
];

function router({ basePath }: MockContext, live: Parts): Router {
  const app: Router = new Hono({ strict: false });
  for (const [method, path, operation] of live.routes()) {
    const restAt = `${basePath}${path}`.split('/').findIndex((segment) => segment.startsWith(':rest'));
    app.on(method, `${basePath}${path}`, async ({ req, env: { client } }) => {
      const url = new URL(req.url);
      // Hono passes over bad percent-escapes, so the rest of the path is taken as it came.
      const rest = restAt < 0 ? '' : url.pathname.replace(/\/$/, '').split('/').slice(restAt).join('/');
      const body = new Uint8Array(await req.arrayBuffer());
      const root = `${url.origin}${basePath}`;
      const typeName = req.param('type') ?? 'pos';
      return live.answer({ operation, headers: req.raw.headers, body, url, root, typeName, rest, client });
    });
  }
  app.notFound(({ req }) => {
    const allowed = ['GET', 'POST', 'PUT', 'DELETE'].filter(
      (method) => app.router.match(method, req.path)[0].length > 0,
    );
    if (allowed.length > 0) return wrongMethod(allowed);
    return noSuchPath(`There is no such endpoint. ${basePath}/specification lists them.`);
  });
  app.onError((error) => {
    throw error; // The host turns it into a 500 with details.
  });
  return app;
}

export function routing(context: MockContext, live: Parts): RoutingParts {
  let app: Router | undefined;
  return {
    serve: (request, connection) => (app ??= router(context, live)).fetch(request, connection),
    routes: () => ROUTES,

    answer(call) {
      let caller: Account | undefined;
      let response: Response;
      try {
        if (call.operation === 'trustFabric') return live.trustFabric(call);
        caller = live.authenticate(call);
        response = live[call.operation](call, caller);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        response = live.refuse(error, call);
      }
      const cookie = caller && live.cookieFor(call, caller);
      if (cookie) response.headers.append('Set-Cookie', cookie);
      return response;
    },

    refuse: ({ status, message }) =>
      problem(status, message, status === 401 ? { 'WWW-Authenticate': 'Basic realm="MISE", charset="UTF-8"' } : {}),
  };
}
