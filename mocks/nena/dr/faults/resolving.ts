import type { Resolution } from '../../../../formats/nena/discrepancy.js';
import type { Variant } from '../../../host/variant.js';
import { fault, onCallback } from '../alterations.js';
import { decline, OUR_AGENCY, type Received } from '../reference/model.js';

export const resolvingFaults: Variant[] = [
  fault('never-resolves', 'resolution.comes', 'Leaves a report open after its feature is mended.', () => ({
    resolveReport: () => undefined,
  })),
  fault(
    'resolution-has-our-number',
    'resolution.served',
    "Gives its own number in place of the reporter's id.",
    (reference) => ({
      reportResolution: (received) => ({
        ...reference.reportResolution(received),
        discrepancyReportId: String(received.number),
      }),
    }),
  ),
  fault(
    'resolution-is-given-once',
    'resolution.served',
    'Forgets a resolution once it has been fetched.',
    (reference) => {
      const given = new Set<Received['number']>();
      return {
        reportResolution(received) {
          if (given.has(received.number)) decline('unknown-report', 'No such report.');
          if (received.resolution) given.add(received.number);
          return reference.reportResolution(received);
        },
      };
    },
  ),
  fault('outcome-is-free-text', 'resolution.served', 'Uses a resolution that is not in the list.', (reference) => ({
    composeResolution: (received, _, comments) => reference.composeResolution(received, 'Fixed', comments),
  })),
  fault('status-outlives-the-resolution', 'status.474', 'Still gives a status for a resolved report.', (reference) => ({
    reportStatus: (received) => reference.reportStatus({ ...received, resolution: undefined }),
  })),
  fault('never-calls-back', 'resolution.callback', 'Stores a resolution, but does not post it.', () => ({
    post: () => Promise.resolve(true),
  })),
  fault(
    'callback-is-a-put',
    'resolution.callback',
    'Sends a resolution with PUT.',
    onCallback(() => ({ method: 'PUT' })),
  ),
  fault(
    'callback-swaps-the-agencies',
    'resolution.callback',
    'Names itself as the reporter in a callback.',
    onCallback(({ body }) => ({
      body: JSON.stringify({ ...(JSON.parse(body) as Resolution), reportingAgencyName: OUR_AGENCY }),
    })),
  ),
  fault('callback-is-tried-once', 'resolution.retried', 'Drops a callback that was refused.', () => ({
    mostAttempts: () => 1,
  })),
];
