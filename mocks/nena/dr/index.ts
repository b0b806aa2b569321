/** GIS discrepancy reports (4.24), in both directions. */
import { filesOf } from '../core/identities.js';
import { QualityError } from '../core/ingress/source.js';
import type { FedService, Surroundings } from '../core/service.js';
import { operatorActions } from './reference/actions.js';
import { Courier, jsonPost, Retries } from './reference/courier.js';
import { OUR_SERVICE, type Received, type Sent } from './reference/model.js';
import { Receiving } from './reference/receiving.js';
import { Register } from './reference/register.js';
import { Reporting } from './reference/reporting.js';
import { Routes } from './reference/routes.js';

export function discrepancyReporting({ context, identities, outbound }: Surroundings): FedService {
  const { parts } = context;
  const register = new Register(context.store, context.limits.reports);
  const retries = parts.add(new Retries());
  const receiving = parts.add(new Receiving(context, register, outbound, () => resolutions.wake()));
  const reporting = parts.add(new Reporting(context.clock, register, () => reports.wake()));
  const routes = parts.add(new Routes(receiving, reporting));

  /** A report names our callback, which is known only once the mock listens. */
  let ownRoot: string | undefined;
  const resolutions: Courier<Received> = new Courier(outbound, retries, register, 'received_reports', (each) =>
    receiving.resolutionCallback(each),
  );
  const reports: Courier<Sent> = new Courier(outbound, retries, register, 'sent_reports', (sent) => {
    const url = register.urlOf(sent.provider);
    return url && ownRoot ? jsonPost(url, reporting.composeReport(sent, ownRoot)) : undefined;
  });

  function resolveMended(): void {
    context.store.transaction(() => {
      for (const received of register.mended())
        receiving.resolveReport(received, 'DataCorrected', 'A transaction changed a feature that the report names.');
    });
  }

  return {
    folder: 'Dr',
    serve: (call) => routes.serve(call),
    target(root) {
      if (URL.canParse(root)) ownRoot = root;
      const { clients } = identities;
      return {
        suite: 'nena-dr',
        accounts: clients && { restricted: { tls: filesOf(clients.restricted) } },
        options: {
          problemService: OUR_SERVICE,
          foreignService: 'BCF',
          resolves: receiving.resolvesWhen(),
          sendsReports: true,
        },
      };
    },
    actions: operatorActions(receiving, register, outbound),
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
      if (error instanceof QualityError) reporting.reportRefusedUpload(error);
    },
  };
}
