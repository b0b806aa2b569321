import { percentDecoded } from '../../../formats/text.js';
import { noSuchPath, withBreach, wrongMethod } from '../../host/breach.js';
import type { MockContext } from '../../host/definition.js';
import { problem } from '../../host/responses.js';
import { refuseCleartext } from '../../host/selection.js';
import type { About } from './about.js';
import type { Consumers } from './consumers.js';
import type { Getting } from './getting.js';
import type { Call, Endpoint } from './model.js';
import type { Polling } from './polling.js';
import { Refusal, RULES } from './refusal.js';
import type { Sessions } from './sessions.js';
import type { Subscribing } from './subscribing.js';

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

export class Routing {
  constructor(
    private readonly context: MockContext,
    private readonly consumers: Consumers,
    private readonly sessions: Sessions,
    private readonly getting: Getting,
    private readonly polling: Polling,
    private readonly subscribing: Subscribing,
    private readonly about: About,
  ) {}

  async serve(request: Request): Promise<Response> {
    const { method, headers, signal } = request;
    const url = new URL(request.url);
    if (!`${url.pathname}/`.startsWith(`${this.context.basePath}/`))
      return noSuchPath(`The service is at ${this.context.basePath}/.`);
    const [name = '', id, ...rest] = url.pathname.slice(this.context.basePath.length).split('/').filter(Boolean);
    const [endpoint, ...methods] = ROUTES.get(name) ?? [];
    if (!endpoint || rest.length > 0 || (id && endpoint !== 'subscribe')) return noSuchPath(NO_SUCH_PATH);
    if (!methods.includes(method)) return wrongMethod(methods);
    const body = new Uint8Array(method === 'POST' ? await request.arrayBuffer() : []);
    const reply = await this.answer({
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
  }

  /** Answers a request that skipped TLS. */
  serveCleartext(_request: Request): Response | Promise<Response> {
    return refuseCleartext();
  }

  /** The address that consumers are given. */
  publicUrl(url: string): string {
    return url;
  }

  /** Authenticates a call, and carries it out or refuses it. */
  async answer(call: Call): Promise<Response> {
    try {
      if (!this.isPublic(call)) this.consumers.authenticate(call);
      return await this.#carryOut(call);
    } catch (error) {
      if (error instanceof Refusal) return withBreach(this.refuse(error, call), RULES[error.reason], error.message);
      throw error;
    }
  }

  isPublic({ endpoint }: Call): boolean {
    return endpoint === 'root';
  }

  refuse({ status, message }: Refusal, _call: Call): Response {
    return problem(
      status,
      message,
      status === 401 ? { 'WWW-Authenticate': 'Bearer realm="S-124", Basic realm="S-124"' } : {},
    );
  }

  #carryOut(call: Call): Response | Promise<Response> {
    const interfaces: Record<Endpoint, () => Response | Promise<Response>> = {
      root: () => this.about.root(call),
      session: () => this.sessions.session(call),
      warning: () => this.getting.warning(call),
      list: () => this.getting.list(call),
      subscribe: () => this.subscribing.subscribe(call),
      downstream: () => this.polling.downstream(call),
      cack: () => this.polling.cack(call),
      pack: () => this.polling.pack(call),
      capabilities: () => this.about.capabilities(call),
      description: () => this.about.description(call),
    };
    return interfaces[call.endpoint]();
  }
}
