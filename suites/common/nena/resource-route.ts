import type { Route } from '../../harness/index.js';

/** The route of a resource of an i3 web service, whether or not its path has the version. */
export function resourceRoute<Fixtures>(
  method: string,
  resource: string,
  twin: Route<Fixtures>['twin'],
): Route<Fixtures> {
  return {
    name: `${method} ${resource}`,
    matches: (request) => request.method === method && request.path.split('/').includes(resource),
    twin,
  };
}
