/** GIS discrepancy reports (4.24), in both directions. */
import { filesOf } from '../core/identities.js';
import { QualityError } from '../core/ingress/source.js';
import type { FedService, Surroundings } from '../core/service.js';
import { drActions } from './reference/actions.js';
import { Courier, jsonPost } from './reference/courier.js';
import { OUR_SERVICE, type Received, type Sent } from './reference/model.js';
import { receiving, type ReceivingParts } from './reference/receiving.js';
import { Register } from './reference/register.js';
import { reporting, type ReportingParts } from './reference/reporting.js';
import { drRouting, type DrRoutingParts } from './reference/routes.js';

export interface DrParts extends DrRoutingParts, ReceivingParts, ReportingParts {
  /** How often a message is tried before it is given up. */
  drAttempts(): number;
  /** What the mock's configuration file gives as `options.resolves`. */
  drResolves(): string;
}

/** About a day, at the slowest pace of retries. */
const ATTEMPTS = 1440;

export function discrepancyReporting(surroundings: Surroundings): FedService<DrParts> {
  const { context, live, identities } = surroundings;
  const register = new Register(context.store, context.limits.reports);
  /** A report names our callback, which is known only once the mock listens. */
  let ownRoot: string | undefined;
  const resolutions = new Courier<Received>(live, register, 'received_reports', (each) =>
    live.resolutionCallback(each),
  );
  const reports = new Courier<Sent>(live, register, 'sent_reports', (sent) => {
    const url = register.urlOf(sent.provider);
    return url && ownRoot ? jsonPost(url, live.composeReport(sent, ownRoot)) : undefined;
  });

  function resolveMended(): void {
    context.store.transaction(() => {
      for (const received of register.mended())
        live.resolveReport(received, 'DataCorrected', 'A transaction changed a feature that the report names.');
    });
  }

  return {
    folder: 'Dr',
    parts: () => ({
      ...drRouting(live),
      ...receiving(surroundings, register, () => resolutions.wake()),
      ...reporting(surroundings, register, () => reports.wake()),
      drAttempts: () => ATTEMPTS,
      drResolves: () => 'when-mended',
    }),
    serve: (call) => live.serveDr(call),
    target(root) {
      if (URL.canParse(root)) ownRoot = root;
      const { clients } = identities;
      return {
        suite: 'nena-dr',
        accounts: clients && { restricted: { tls: filesOf(clients.restricted) } },
        options: {
          problemService: OUR_SERVICE,
          foreignService: 'BCF',
          resolves: live.drResolves(),
          sendsReports: true,
        },
      };
    },
    actions: drActions(live, register),
    start() {
      resolveMended(); // A crash may have come between a transaction and its resolutions.
      for (const courier of [resolutions, reports]) courier.start();
    },
    stop() {
      for (const courier of [resolutions, reports]) courier.stop();
    },
    clear: () => register.clear(),
    committed: resolveMended,
    refused(error) {
      if (error instanceof QualityError) live.reportRefusedUpload(error);
    },
  };
}
