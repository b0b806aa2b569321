/** Routes a request, authenticates it, and hands it to the endpoint of a service. */
import { Hono } from 'hono';
import { noSuchPath, wrongMethod } from '../../host/breach.js';
import type { Connection } from '../../host/handler.js';
import { refuseCleartext } from '../../host/selection.js';
import type { Account } from './accounts.js';
import type { Authentication } from './authentication.js';
import type { Call, Operation } from './model.js';
import { Refusal } from './refusal.js';
import type { Refusals } from './refusals.js';

/** An endpoint for known callers, or a `public` one that anyone may call. */
export type Endpoint = { method: string; paths: readonly string[] } & (
  { handle(call: Call, caller: Account): Response } | { public(call: Call): Response }
);

export type Endpoints = Partial<Record<Operation, Endpoint>>;

type Route = readonly [method: string, path: string];
type App = Hono<{ Bindings: Connection }>;

export class Router {
  readonly #app: App = new Hono({ strict: false });
  readonly #endpoints: Endpoints = {};

  constructor(
    private readonly basePath: string,
    private readonly authentication: Authentication,
    private readonly refusals: Refusals,
  ) {
    this.#app.notFound(({ req }) => this.#notFound(req.path));
    this.#app.onError((error) => {
      throw error; // The host turns it into a 500 with details.
    });
  }

  /** Adds the endpoints of a service. */
  mount(endpoints: Endpoints): void {
    Object.assign(this.#endpoints, endpoints);
    for (const [operation, { method, paths }] of Object.entries(endpoints) as [Operation, Endpoint][]) {
      for (const path of paths) this.#route(method, `${this.basePath}${path}`, operation);
    }
  }

  routes(): Route[] {
    return Object.values(this.#endpoints).flatMap(({ method, paths }) => paths.map((path): Route => [method, path]));
  }

  serve(request: Request, connection: Connection): Response | Promise<Response> {
    return this.#app.fetch(request, connection);
  }

  /** Answers a request that skipped TLS. */
  serveCleartext(_request: Request, _connection: Connection): Response | Promise<Response> {
    return refuseCleartext();
  }

  /** Authenticates a call, and carries it out or refuses it. */
  answer(call: Call): Response | Promise<Response> {
    const endpoint = this.#endpoints[call.operation];
    if (!endpoint) return this.#notFound(call.url.pathname);
    let caller: Account | undefined;
    let response: Response;
    try {
      if ('public' in endpoint) return endpoint.public(call);
      caller = this.authentication.authenticate(call);
      response = endpoint.handle(call, caller);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      response = this.refusals.refuse(error, call);
    }
    const cookie = caller && this.authentication.cookieFor(call, caller);
    if (cookie) response.headers.append('Set-Cookie', cookie);
    return response;
  }

  #route(method: string, path: string, operation: Operation): void {
    const restAt = path.split('/').findIndex((segment) => segment.startsWith(':rest'));
    this.#app.on(method, path, async ({ req, env: { client } }) => {
      const url = new URL(req.url);
      // Hono passes over bad percent-escapes, so the rest of the path is taken as it came.
      const rest = restAt < 0 ? '' : url.pathname.replace(/\/$/, '').split('/').slice(restAt).join('/');
      const body = new Uint8Array(await req.arrayBuffer());
      const root = `${url.origin}${this.basePath}`;
      const typeName = req.param('type') ?? 'pos';
      return this.answer({ operation, headers: req.raw.headers, body, url, root, typeName, rest, client });
    });
  }

  #notFound(path: string): Response {
    const allowed = ['GET', 'POST', 'PUT', 'DELETE'].filter(
      (method) => this.#app.router.match(method, path)[0].length > 0,
    );
    if (allowed.length > 0) return wrongMethod(allowed);
    return noSuchPath(`There is no such endpoint. ${this.basePath}/specification lists them.`);
  }
}
