/** Decides which services to list (RFC 5222, 10 and 11). */
import { EMERGENCY_SOS, SOS } from '../../../../formats/lost/protocol.js';
import type { Surroundings } from '../../core/service.js';
import { LostError, lostError, type Located, type ListQuery } from './model.js';

export interface EcrfListingParts {
  /** Those that some boundary in force responds for, in lower case. */
  ecrfServices(): string[];
  /** Whether findService would give a mapping there, with no substitute and no default. */
  ecrfOffers(service: string, location: Located): boolean;
  /** The next level below the parent that leads to the service; with no parent, its top level. */
  ecrfListedAs(service: string, parent?: string): string | undefined;
  ecrfList(query: ListQuery): string[];
}

export function listing({ live }: Surroundings): EcrfListingParts {
  return {
    ecrfServices() {
      const active = live.ecrfBoundaries().filter((each) => live.ecrfInForce(each) && live.ecrfResponds(each));
      const names = new Set([SOS, EMERGENCY_SOS, ...active.map(({ service }) => service.toLowerCase())]);
      return [...names].filter((name) => /^\S+$/.test(name) && active.some((each) => live.ecrfServes(each, name)));
    },

    ecrfOffers(service, location) {
      try {
        return Object.keys(live.ecrfRoute({ ...location, service }).warnings).length === 0;
      } catch (error) {
        if (error instanceof LostError) return false;
        throw error;
      }
    },

    ecrfListedAs(service, parent) {
      const stem = parent ? `${parent.toLowerCase()}.` : '';
      return service.startsWith(stem) ? stem + service.slice(stem.length).replace(/\..*/, '') : undefined;
    },

    ecrfList({ parent, location }) {
      const services = live.ecrfServices().filter((each) => !location || live.ecrfOffers(each, location));
      if (location && services.length === 0) lostError('notFound', 'No service is known at this location.');
      return [...new Set(services.flatMap((each) => live.ecrfListedAs(each, parent) ?? []))].sort();
    },
  };
}
