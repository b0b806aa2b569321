import { element } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { fault, type Alter } from '../alterations.js';
import { lostError, type ListQuery } from '../reference/model.js';

const refusing =
  (isRefused: (query: ListQuery) => boolean): Alter =>
  (reference) => ({
    list: (query) => (isRefused(query) ? lostError('badRequest', 'Unknown request.') : reference.list(query)),
  });

export const listFaults: Variant[] = [
  fault(
    'has-no-list-services',
    'list.offered',
    'listServices is a badRequest.',
    refusing(({ location }) => !location),
  ),
  fault(
    'has-no-list-by-location',
    'list.offered',
    'listServicesByLocation is a badRequest.',
    refusing(({ location }) => location !== undefined),
  ),
  fault('lists-in-elements', 'list.structure', 'A serviceList has an element for each service.', (reference) => ({
    listResponse: (query, services) =>
      reference.listResponse(query, services).rewrite((each) => {
        const children = services.map((service) => element('service', {}, service));
        return each.name === 'serviceList' ? each.with({ children }) : undefined;
      }),
  })),
  fault('lists-no-sos', 'list.by-location', 'Only the URNs in the data are listed.', (reference) => ({
    services: () => reference.services().filter((service) => !service.endsWith(':sos')),
  })),
  fault('list-ignores-the-service', 'list.by-location', 'Every service is listed, whatever is asked for.', () => ({
    listedAs: (service) => service,
  })),
  fault('list-ignores-the-location', 'list.by-location', 'Every place has every service.', () => ({
    offers: () => true,
  })),
];
