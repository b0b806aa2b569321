/** The mock as the agency that reports: it tells a provider why an upload failed QA, and takes the answer. */
import { isDeepStrictEqual } from 'node:util';
import { GIS_REPORT, timestamp, type Resolution } from '../../../../formats/nena/discrepancy.js';
import type { Clock } from '../../../host/clock.js';
import { CLIENT_NAMES } from '../../core/identities.js';
import type { QualityError } from '../../core/ingress/source.js';
import type { ServiceCall } from '../../core/service.js';
import { agencyKey, decline, OUR_AGENCY, OUR_CONTACT, type Sent } from './model.js';
import type { Register } from './register.js';

export class Reporting {
  constructor(
    private readonly clock: Clock,
    private readonly register: Register,
    /** Starts the delivery of a report that was just stored. */
    private readonly wake: () => void,
  ) {}

  reportRefusedUpload({ message, culprit: { agency, layer, problem } }: QualityError): void {
    if (!this.register.urlOf(agency)) return;
    this.register.send(agency, { problem, layerIds: layer, detail: message }, this.clock.now());
    this.wake();
  }

  /** `root` is that of this service. */
  composeReport({ id, at, provider, finding }: Sent, root: string): Record<string, unknown> {
    return {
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
    };
  }

  mayRespond({ client }: ServiceCall): boolean {
    return client !== CLIENT_NAMES.restricted;
  }

  findSentReport({ reportingAgencyName, discrepancyReportId }: Resolution): Sent {
    const sent = agencyKey(reportingAgencyName) === OUR_AGENCY ? this.register.sent(discrepancyReportId) : undefined;
    return sent ?? decline('unknown-report', `That is not a report that ${OUR_AGENCY} sent.`);
  }

  takeResolution(resolution: Resolution, call: ServiceCall): void {
    if (!this.mayRespond(call))
      decline('unauthorized-responder', 'The access policy lets this client resolve nothing.');
    const sent = this.findSentReport(resolution);
    if (agencyKey(resolution.respondingAgencyName) !== sent.provider)
      decline('unauthorized-responder', 'The report was sent to another agency than respondingAgencyName.');
    if (!sent.resolution) this.register.answer(sent, resolution);
    else if (!isDeepStrictEqual(sent.resolution, resolution))
      decline('resolved-twice', 'The report already has another resolution.');
  }
}
