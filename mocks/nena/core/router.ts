import type { MockContext } from '../../host/definition.js';
import type { Connection } from '../../host/handler.js';
import { isDiskFull } from '../../host/disk.js';
import { refuseCleartext } from '../../host/selection.js';
import type { Authentication } from './authentication.js';
import type { FedService, RootService } from './service.js';

/** Authenticates each request, and hands it to the service that its path names. */
export class Router {
  private readonly byFolder: Map<string, FedService>;

  constructor(
    private readonly context: MockContext,
    private readonly authentication: Authentication,
    private readonly rootService: RootService,
    services: readonly FedService[],
  ) {
    this.byFolder = new Map(services.map((service) => [service.folder.toLowerCase(), service]));
  }

  async serve(request: Request, connection: Connection): Promise<Response> {
    const { basePath } = this.context;
    try {
      const client = this.authentication.authenticate(connection);
      const url = new URL(request.url);
      const [, folder = '', ...rest] = url.pathname.startsWith(`${basePath}/`)
        ? url.pathname.slice(basePath.length).split('/')
        : [];
      const service = this.byFolder.get(folder.toLowerCase());
      if (!service) return await this.rootService.serve({ request, url, client });
      const root = `${url.origin}${basePath}/${service.folder}`;
      return await service.serve({ request, url, root, path: rest.join('/').replace(/\/$/, ''), client });
    } catch (error) {
      if (isDiskFull(error)) throw error; // The host answers it, as for every mock.
      return this.rootService.failure(error);
    }
  }

  /** Answers a request that skipped TLS. */
  serveCleartext(_request: Request, _connection: Connection): Response | Promise<Response> {
    return refuseCleartext();
  }
}
