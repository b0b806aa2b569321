/** The mock as the agency that reports: it tells a provider why an upload failed QA, and takes the answer. */
import { isDeepStrictEqual } from 'node:util';
import { GIS_REPORT, timestamp, type Resolution } from '../../../../formats/nena/discrepancy.js';
import { CLIENT_NAMES } from '../../core/identities.js';
import type { QualityError } from '../../core/ingress/source.js';
import type { ServiceCall, Surroundings } from '../../core/service.js';
import { agencyKey, decline, OUR_AGENCY, OUR_CONTACT, type Sent } from './model.js';
import type { Register } from './register.js';

export interface ReportingParts {
  reportRefusedUpload(error: QualityError): void;
  /** `root` is that of this service. */
  composeReport(sent: Sent, root: string): Record<string, unknown>;
  mayRespond(call: ServiceCall): boolean;
  findSentReport(resolution: Resolution): Sent;
  takeResolution(resolution: Resolution, call: ServiceCall): void;
}

export function reporting({ context, live }: Surroundings, register: Register, wake: () => void): ReportingParts {
  return {
    reportRefusedUpload({ message, culprit: { agency, layer, problem } }) {
      if (!register.urlOf(agency)) return;
      register.send(agency, { problem, layerIds: layer, detail: message }, context.clock.now());
      wake();
    },

    composeReport: ({ id, at, provider, finding }, root) => ({
      reportType: GIS_REPORT,
      discrepancyReportId: id,
      discrepancyReportSubmitTimeStamp: timestamp(at),
      reportingAgencyName: OUR_AGENCY,
      reportingContactJcard: OUR_CONTACT,
      resolutionUri: `${root}/v1/Resolutions`,
      problemService: 'GIS',
      problemSeverity: 'Moderate',
      problemComments: `An upload from ${provider} failed QA, and none of it was stored.`,
      ...finding,
    }),

    mayRespond: ({ client }) => client !== CLIENT_NAMES.restricted,

    findSentReport({ reportingAgencyName, discrepancyReportId }) {
      const sent = agencyKey(reportingAgencyName) === OUR_AGENCY ? register.sent(discrepancyReportId) : undefined;
      return sent ?? decline('unknown-report', `That is not a report that ${OUR_AGENCY} sent.`);
    },

    takeResolution(resolution, call) {
      if (!live.mayRespond(call))
        decline('unauthorized-responder', 'The access policy lets this client resolve nothing.');
      const sent = live.findSentReport(resolution);
      if (agencyKey(resolution.respondingAgencyName) !== sent.provider)
        decline('unauthorized-responder', 'The report was sent to another agency than respondingAgencyName.');
      if (!sent.resolution) register.answer(sent, resolution);
      else if (!isDeepStrictEqual(sent.resolution, resolution))
        decline('resolved-twice', 'The report already has another resolution.');
    },
  };
}
