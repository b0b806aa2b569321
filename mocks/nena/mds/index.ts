/** The Mapping Data Service (section 4.19): a WFS, a WMS and the Service Locator record that names them. */
import type { FedService, Surroundings } from '../core/service.js';
import { Extents } from './reference/extents.js';
import { Layers } from './reference/layers.js';
import { Routes } from './reference/routes.js';
import { WfsCapabilities } from './reference/wfs/capabilities.js';
import { Features } from './reference/wfs/features.js';
import { Matching } from './reference/wfs/matching.js';
import { Wfs } from './reference/wfs/operations.js';
import { Queries } from './reference/wfs/queries.js';
import { WmsCapabilities } from './reference/wms/capabilities.js';
import { Wms } from './reference/wms/operations.js';
import { MapRequests } from './reference/wms/requests.js';

export function mappingData({ context, atlas, ledger }: Surroundings): FedService {
  const { parts, store, clock, limits } = context;
  const extents = new Extents(store, atlas, ledger);
  const layers = parts.add(new Layers(extents));

  const wfsCapabilities = parts.add(new WfsCapabilities(layers, limits));
  const queries = parts.add(new Queries(layers, wfsCapabilities, limits));
  const matching = parts.add(new Matching(store, atlas, extents));
  const features = parts.add(new Features(layers, wfsCapabilities, queries, matching, clock));
  const wfs = parts.add(new Wfs(layers, wfsCapabilities, queries, features));

  const wmsCapabilities = parts.add(new WmsCapabilities(layers, limits));
  const requests = parts.add(new MapRequests(layers, wmsCapabilities));
  const wms = parts.add(new Wms(wmsCapabilities, requests, atlas, extents));

  const routes = parts.add(new Routes(wfs, wms, limits));
  return { folder: 'Mds', serve: (call) => routes.serve(call), target: () => ({ suite: 'nena-mds' }) };
}
