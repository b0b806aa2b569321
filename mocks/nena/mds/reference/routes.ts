/** Reads a request's parameters, and hands it to the WFS or the WMS. */
import { messageOf } from '../../../../formats/errors.js';
import { noSuchPath, withBreach, wrongMethod } from '../../../host/breach.js';
import type { Limits } from '../../../host/limits.js';
import type { ServiceCall } from '../../core/service.js';
import { locatorRecord } from './locator.js';
import { type Kvp, optional, OwsRefusal } from './ows.js';
import type { Wfs } from './wfs/operations.js';
import { postedKvp } from './wfs/posted.js';
import type { Wms } from './wms/operations.js';

export type OgcService = 'wfs' | 'wms';

const FORM = /^application\/x-www-form-urlencoded/i;
const RULES = {
  wfs: 'Send a request that WFS 2.0 defines and the service offers',
  wms: 'Send a request that WMS 1.3.0 defines and the service offers',
};

export class Routes {
  constructor(
    private readonly wfs: Wfs,
    private readonly wms: Wms,
    private readonly limits: Limits,
  ) {}

  async serve(call: ServiceCall): Promise<Response> {
    const { request, root } = call;
    const path = call.path.toLowerCase();
    if (!['', 'wfs', 'wms', 'locator'].includes(path))
      return noSuchPath(`Under ${root} there are wfs, wms and locator.`);
    const methods = path === 'locator' ? ['GET'] : ['GET', 'POST'];
    if (!methods.includes(request.method)) return wrongMethod(methods);
    if (path === 'locator') return Response.json(locatorRecord(root));

    let service: OgcService = path === 'wms' ? 'wms' : 'wfs';
    try {
      const kvp = await this.#kvpOf(call);
      // GetMap alone needs no SERVICE.
      if (path === '' && /^(WMS|GetMap)$/i.test(optional(kvp, 'service') ?? kvp.get('REQUEST') ?? '')) service = 'wms';
      const owsCall = { kvp, endpoint: `${root}/${service}` };
      return await (service === 'wms' ? this.wms.serveWms(owsCall) : this.wfs.serveWfs(owsCall));
    } catch (error) {
      if (error instanceof OwsRefusal)
        return withBreach(this.#exception(service, error), RULES[service], error.message);
      return this.#exception(
        service,
        new OwsRefusal('NoApplicableCode', undefined, `The mock failed: ${messageOf(error)}`),
      );
    }
  }

  /** Parameter names are matched in any case. */
  readKvp(query: URLSearchParams): Kvp {
    return new Map(Array.from(query, ([name, value]) => [name.toUpperCase(), value]));
  }

  async #kvpOf({ request, url }: ServiceCall): Promise<Kvp> {
    if (request.method !== 'POST') return this.readKvp(url.searchParams);
    const body = Buffer.from(await request.arrayBuffer());
    // Many clients label any body as a form.
    const isForm = FORM.test(request.headers.get('content-type') ?? '') && !/^\s*</.test(body.toString('utf8', 0, 100));
    return isForm ? this.readKvp(new URLSearchParams(body.toString())) : postedKvp(body, this.limits);
  }

  #exception(service: OgcService, refusal: OwsRefusal): Response {
    return service === 'wms' ? this.wms.wmsException(refusal) : this.wfs.wfsException(refusal);
  }
}
