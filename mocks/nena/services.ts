/** The services that the Spatial Interface feeds. They share its store and its port. */
import type { FedService, Surroundings } from './core/service.js';
import { discrepancyReporting } from './dr/index.js';
import { callRouting } from './ecrf/index.js';
import { sipEvents } from './events/index.js';
import { geocoding } from './gcs/index.js';
import { msagConversion } from './mcs/index.js';
import { mappingData } from './mds/index.js';
import { replicationFeed } from './si1/index.js';

export function openServices(surroundings: Surroundings): FedService[] {
  const all = [replicationFeed, mappingData, geocoding, msagConversion, callRouting, discrepancyReporting, sipEvents];
  return all.map((open) => open(surroundings));
}

/** Their entries in a configuration file. Each suite can read the data from the Spatial Interface at `url`. */
export function targetsOf(
  services: readonly FedService[],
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
