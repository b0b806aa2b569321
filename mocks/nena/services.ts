/** The services that the Spatial Interface feeds. They share its store and its port. */
import { discrepancyReporting, type DrParts } from './dr/index.js';
import { callRouting, type EcrfParts } from './ecrf/index.js';
import { sipEvents, type EventParts } from './events/index.js';
import { geocoding, type GcsParts } from './gcs/index.js';
import { msagConversion, type McsParts } from './mcs/index.js';
import { mappingData, type MdsParts } from './mds/index.js';
import type { FedService, Surroundings } from './core/service.js';
import { replicationFeed, type Si1Parts } from './si1/index.js';

export type ServiceParts = MdsParts & GcsParts & McsParts & EcrfParts & DrParts & EventParts & Si1Parts;

export function openServices(surroundings: Surroundings): FedService<object>[] {
  const all = [replicationFeed, mappingData, geocoding, msagConversion, callRouting, discrepancyReporting, sipEvents];
  return all.map((open) => open(surroundings));
}

export function partsOf(services: readonly FedService<object>[]): ServiceParts {
  return Object.assign({}, ...services.map((service) => service.parts())) as ServiceParts;
}

/** Their entries in a configuration file. Each suite can read the data from the Spatial Interface at `url`. */
export function targetsOf(
  services: readonly FedService<object>[],
  url: string,
  common: object,
): Record<string, Record<string, unknown>> {
  return Object.fromEntries(
    services.map((service) => {
      const root = `${url}/${service.folder}`;
      const { suite, options, ...own } = service.target(root);
      return [suite, { url: root, ...common, ...own, options: { si: url, ...options } }];
    }),
  );
}
