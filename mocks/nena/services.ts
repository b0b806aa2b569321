/** The services that the Spatial Interface feeds. They share its store and its port. */
import { discrepancyReporting } from './dr/index.js';
import { callRouting } from './ecrf/index.js';
import { sipEvents } from './events/index.js';
import { geocoding } from './gcs/index.js';
import { msagConversion } from './mcs/index.js';
import { mappingData } from './mds/index.js';
import type { FedService, Surroundings } from './core/service.js';
import { replicationFeed } from './si1/index.js';

type Own<Open extends (surroundings: never) => unknown> = ReturnType<Open> extends FedService<infer Its> ? Its : never;
export type ServiceParts = Own<typeof replicationFeed> &
  Own<typeof mappingData> &
  Own<typeof geocoding> &
  Own<typeof msagConversion> &
  Own<typeof callRouting> &
  Own<typeof discrepancyReporting> &
  Own<typeof sipEvents>;

export function openServices(surroundings: Surroundings): FedService<object>[] {
  const all = [replicationFeed, mappingData, geocoding, msagConversion, callRouting, discrepancyReporting, sipEvents];
  return all.map((open) => open(surroundings));
}

export function partsOf(services: readonly FedService<object>[]): ServiceParts {
  return Object.assign({}, ...services.map((service) => service.parts?.())) as ServiceParts;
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
