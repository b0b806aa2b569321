import { unescape } from 'node:querystring';
import { wrongMethod } from '../../../host/breach.js';
import type { MockContext } from '../../../host/definition.js';
import type { RootCall } from '../../core/service.js';
import type { Access } from './access.js';
import type { Committing } from './committing.js';
import type { Exporting } from './exporting.js';
import type { History } from './history.js';
import type { Call, Endpoint } from './model.js';
import type { Offers } from './offers.js';
import { refuse } from './refusal.js';
import type { Subscribing } from './subscribing.js';

interface Handlers {
  offers: Offers;
  history: History;
  subscribing: Subscribing;
  committing: Committing;
  exporting: Exporting;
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

export class Routes {
  private readonly operations: Record<Endpoint, (call: Call) => Response | Promise<Response>>;

  constructor(
    private readonly context: MockContext,
    private readonly access: Access,
    { offers, history, subscribing, committing, exporting }: Handlers,
  ) {
    this.operations = {
      versions: (call) => offers.versions(call),
      formats: (call) => offers.formats(call),
      codings: (call) => offers.codings(call),
      transactions: (call) => history.transactions(call),
      since: (call) => history.since(call),
      subscribe: (call) => subscribing.subscribe(call),
      commit: (call) => committing.commit(call),
      committed: (call) => committing.committed(call),
      notCommitted: (call) => committing.notCommitted(call),
      transaction: (call) => exporting.transaction(call),
      details: (call) => exporting.details(call),
      snapshot: (call) => exporting.snapshot(call),
      export: (call) => exporting.export(call),
      exportFrom: (call) => exporting.exportFrom(call),
    };
  }

  async route({ request, url, client }: RootCall): Promise<Response> {
    const { endpoint, method, pathId } = this.#find(url.pathname);
    if (request.method !== method) return wrongMethod([method]);
    return this.answer({ endpoint, query: url.searchParams, pathId, client, request });
  }

  /** What comes before every path but Versions. */
  prefix(): string {
    return this.context.profile === 'prose' ? '' : 'v1/';
  }

  /** Applies the policy to a call, and carries it out. */
  async answer(call: Call): Promise<Response> {
    if (!this.access.permits(call)) refuse('forbidden', 'The access policy does not allow this client that operation.');
    return this.operations[call.endpoint](call);
  }

  #find(pathname: string): { endpoint: Endpoint; method: string; pathId: string } {
    const { basePath, profile } = this.context;
    if (pathname === `${basePath}/Versions`) return { endpoint: 'versions', method: 'GET', pathId: '' };
    const root = `${basePath}/${this.prefix()}`;
    const path = pathname.startsWith(root) ? pathname.slice(root.length) : '';
    for (const [pattern, endpoint, method = 'GET'] of profile === 'prose' ? PROSE : OPENAPI) {
      const match = pattern.exec(path);
      if (match) return { endpoint, method, pathId: unescape(match[1] ?? '') };
    }
    return refuse('not-found', `The ${profile} profile has no such operation. Try ${root}transactions.`);
  }
}
