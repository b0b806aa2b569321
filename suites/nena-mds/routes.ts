/** Each operation is a route of its own, since a gateway may filter by the REQUEST parameter. */
import type { Route, Sent } from '../harness/index.js';
import { isSuccess } from './documents.js';
import type { Service } from './endpoints.js';
import type { Fixtures } from './fixtures.js';
import { THUMBNAIL } from './view.js';

const serviceOf = ({ url }: Sent): string | undefined =>
  [...url.searchParams].find(([name]) => name.toUpperCase() === 'SERVICE')?.[1].toUpperCase();

function operation(service: Service, name: string, twin: Route<Fixtures>['twin']): Route<Fixtures> {
  return {
    name: `${name} of the ${service}`,
    matches: (request) => request.operation === name && (serviceOf(request) ?? service) === service,
    twin,
    accepts: isSuccess,
  };
}

export const routes: Route<Fixtures>[] = [
  operation('WFS', 'GetFeature', ({ wfs, given }) => wfs.getFeature(given.type())),
  operation('WFS', 'DescribeFeatureType', ({ wfs, given }) => wfs.describe(given.type())),
  operation('WFS', 'GetCapabilities', ({ wfs }) => wfs.capabilities()),
  operation('WMS', 'GetMap', ({ wms, given }) => wms.getMap([given.layer()], given.glance(THUMBNAIL))),
  operation('WMS', 'GetCapabilities', ({ wms }) => wms.capabilities()),
];
