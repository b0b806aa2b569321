/** The Mapping Data Service (section 4.19): a WFS, a WMS and the Service Locator record that names them. */
import { messageOf } from '../../../formats/errors.js';
import type { Envelope } from '../../../formats/geopackage/model.js';
import { canonicalLayer } from '../../../formats/nena/layers.js';
import { noSuchPath, withBreach, wrongMethod } from '../../host/breach.js';
import type { FedService, ServiceCall, Surroundings } from '../core/service.js';
import { Extents } from './reference/extents.js';
import { locatorRecord } from './reference/locator.js';
import { type Kvp, optional, OwsRefusal } from './reference/ows.js';
import { wfsCapabilities, type WfsCapabilityParts } from './reference/wfs/capabilities.js';
import { wfsFeatures, type WfsFeatureParts } from './reference/wfs/features.js';
import { wfsMatching, type WfsMatchingParts } from './reference/wfs/matching.js';
import { wfsOperations, type WfsOperationParts } from './reference/wfs/operations.js';
import { postedKvp } from './reference/wfs/posted.js';
import { wfsQuerying, type WfsQueryParts } from './reference/wfs/queries.js';
import { wmsCapabilities, type WmsCapabilityParts } from './reference/wms/capabilities.js';
import { wmsOperations, type WmsOperationParts } from './reference/wms/operations.js';
import { wmsRequests, type WmsRequestParts } from './reference/wms/requests.js';

export interface MdsParts
  extends
    WfsCapabilityParts,
    WfsFeatureParts,
    WfsMatchingParts,
    WfsOperationParts,
    WfsQueryParts,
    WmsCapabilityParts,
    WmsOperationParts,
    WmsRequestParts {
  mdsServe(call: ServiceCall): Promise<Response>;
  mdsLocator(root: string): Record<string, unknown>;
  mdsKvp(query: URLSearchParams): Kvp;
  /** The name under which a layer is offered. */
  mdsLayerName(layer: string): string;
  /** The layer that a client means, by the name of either edition. */
  mdsLayerNamed(name: string): string | undefined;
  /** The box that capabilities state for a layer. */
  mdsExtent(layer: string): Envelope;
}

const FORM = /^application\/x-www-form-urlencoded/i;
const RULES = {
  wfs: 'Send a request that WFS 2.0 defines and the service offers',
  wms: 'Send a request that WMS 1.3.0 defines and the service offers',
};

export function mappingData(surroundings: Surroundings): FedService<MdsParts> {
  const { live, context, atlas, ledger } = surroundings;
  const extents = new Extents(context.store, atlas, ledger);

  async function kvpOf({ request, url }: ServiceCall): Promise<Kvp> {
    if (request.method !== 'POST') return live.mdsKvp(url.searchParams);
    const body = Buffer.from(await request.arrayBuffer());
    // Many clients label any body as a form.
    const isForm = FORM.test(request.headers.get('content-type') ?? '') && !/^\s*</.test(body.toString('utf8', 0, 100));
    return isForm ? live.mdsKvp(new URLSearchParams(body.toString())) : postedKvp(body, context.limits);
  }

  async function mdsServe(call: ServiceCall): Promise<Response> {
    const { request, root } = call;
    const path = call.path.toLowerCase();
    if (!['', 'wfs', 'wms', 'locator'].includes(path))
      return noSuchPath(`Under ${root} there are wfs, wms and locator.`);
    const methods = path === 'locator' ? ['GET'] : ['GET', 'POST'];
    if (!methods.includes(request.method)) return wrongMethod(methods);
    if (path === 'locator') return Response.json(live.mdsLocator(root));

    let service: 'wfs' | 'wms' = path === 'wms' ? 'wms' : 'wfs';
    try {
      const kvp = await kvpOf(call);
      // GetMap alone needs no SERVICE.
      if (path === '' && /^(WMS|GetMap)$/i.test(optional(kvp, 'service') ?? kvp.get('REQUEST') ?? '')) service = 'wms';
      return await live[`${service}Serve`]({ kvp, endpoint: `${root}/${service}` });
    } catch (error) {
      if (error instanceof OwsRefusal)
        return withBreach(live[`${service}Exception`](error), RULES[service], error.message);
      return live[`${service}Exception`](
        new OwsRefusal('NoApplicableCode', undefined, `The mock failed: ${messageOf(error)}`),
      );
    }
  }

  return {
    folder: 'Mds',
    parts: () => ({
      mdsServe,
      mdsLocator: locatorRecord,
      mdsKvp: (query) => new Map(Array.from(query, ([name, value]) => [name.toUpperCase(), value])),
      mdsLayerName: (layer) => layer,
      mdsLayerNamed: canonicalLayer,
      mdsExtent: (layer) => extents.around(layer),
      ...wfsOperations(live),
      ...wfsCapabilities(live),
      ...wfsQuerying(surroundings),
      ...wfsMatching(surroundings, extents),
      ...wfsFeatures(surroundings),
      ...wmsOperations(live, atlas, extents),
      ...wmsCapabilities(surroundings),
      ...wmsRequests(live),
    }),
    serve: (call) => live.mdsServe(call),
    target: () => ({ suite: 'nena-mds' }),
  };
}
