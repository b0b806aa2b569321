/** Decides which services to list (RFC 5222, 10 and 11). */
import { LostError, lostError, type Located, type ListQuery } from './model.js';
import type { Routing } from './routing.js';
import { EMERGENCY_SOS, SOS } from './service-urns.js';

export class Listing {
  constructor(private readonly routing: Routing) {}

  /** Those that some boundary in force responds for, in lower case. */
  services(): string[] {
    const active = this.routing
      .boundaries()
      .filter((each) => this.routing.inForce(each) && this.routing.responds(each));
    const names = new Set([SOS, EMERGENCY_SOS, ...active.map(({ service }) => service.toLowerCase())]);
    return [...names].filter((name) => /^\S+$/.test(name) && active.some((each) => this.routing.serves(each, name)));
  }

  /** Whether findService would give a mapping there, with no substitute and no default. */
  offers(service: string, location: Located): boolean {
    try {
      return Object.keys(this.routing.route({ ...location, service }).warnings).length === 0;
    } catch (error) {
      if (error instanceof LostError) return false;
      throw error;
    }
  }

  /** The next level below the parent that leads to the service; with no parent, its top level. */
  listedAs(service: string, parent?: string): string | undefined {
    const stem = parent ? `${parent.toLowerCase()}.` : '';
    return service.startsWith(stem) ? stem + service.slice(stem.length).replace(/\..*/, '') : undefined;
  }

  list({ parent, location }: ListQuery): string[] {
    const services = this.services().filter((each) => !location || this.offers(each, location));
    if (location && services.length === 0) lostError('notFound', 'No service is known at this location.');
    return [...new Set(services.flatMap((each) => this.listedAs(each, parent) ?? []))].sort();
  }
}
