/** The mock as the agency that answers: it takes reports, says how they stand, and resolves them. */
import { isDeepStrictEqual } from 'node:util';
import {
  GIS_REPORT,
  isGisReport,
  timestamp,
  type Report,
  type ReportKey,
  type Resolution,
  type Responder,
} from '../../../../formats/nena/discrepancy.js';
import { canonicalLayer } from '../../../../formats/nena/layers.js';
import { clip } from '../../../../formats/text.js';
import { DAY, HOUR } from '../../../../formats/time.js';
import type { MockContext } from '../../../host/definition.js';
import { CLIENT_NAMES } from '../../core/identities.js';
import type { Notification, Outbound } from '../../core/outbound.js';
import type { ServiceCall } from '../../core/service.js';
import { callbackProblem, jsonPost } from './courier.js';
import { decline, OUR_AGENCY, OUR_CONTACT, OUR_SERVICE, type Received } from './model.js';
import type { Register } from './register.js';

const TIME_TO_ANSWER = 3 * DAY;
const LONGEST_REPORT = 100_000;
const OUR_SERVICES = /(^|[:.])(si(v?2|.?server)?|gis|spatial.?interface|ecrf|lvf|mds|gcs|mcs)$/i;

/** No member is meant for a feature's id, so it may be anywhere. An NGUID of either edition has `:` or `@`. */
function nguidsIn({ layerIds, location, detail, problemComments }: Report): string[] {
  const words = [layerIds, location, detail, problemComments].join(' ').split(/[\s,;"'<>()[\]]+/);
  return words.filter((word) => /[:@]/.test(word)).flatMap((word) => [word, word.replace(/[.:!?]$/, '')]);
}

export class Receiving {
  constructor(
    private readonly context: MockContext,
    private readonly register: Register,
    private readonly outbound: Outbound,
    /** Starts the delivery of a resolution that was just stored. */
    private readonly wake: () => void,
  ) {}

  mayReport({ client }: ServiceCall): boolean {
    return client !== CLIENT_NAMES.restricted;
  }

  isOurReport(report: Report, { url }: ServiceCall): boolean {
    const service = report.problemService;
    if (!isGisReport(report)) return false;
    if (!service || OUR_SERVICES.test(service) || canonicalLayer(service)) return true;
    return [OUR_AGENCY, url.hostname].includes(URL.parse(service)?.hostname ?? service.toLowerCase());
  }

  fileReport(report: Report, call: ServiceCall): Received {
    if (!this.isOurReport(report, call)) {
      const advice = `Send a ${GIS_REPORT} whose problemService, if it has one, is ${OUR_SERVICE}, GIS or a NENA layer.`;
      decline('not-ours', `This report is not about the GIS data that is kept here. ${advice}`);
    }
    if (!report.discrepancyReportId || !report.reportingAgencyName)
      decline('malformed', 'discrepancyReportId and reportingAgencyName may not be empty.');
    const problem = callbackProblem(this.outbound, report.resolutionUri);
    if (problem) decline('bad-callback', `resolutionUri ${problem}`);
    if (JSON.stringify(report).length > LONGEST_REPORT)
      decline('over-limit', `A report may have at most ${LONGEST_REPORT} characters.`);

    // A reporter that missed our answer may send the same report again.
    const earlier = this.register.received(report);
    if (earlier && (earlier.owner !== call.client || !isDeepStrictEqual(earlier.report, report)))
      decline('id-in-use', 'This agency has filed another report with that discrepancyReportId.');
    if (!earlier && !this.register.receive(report, call.client, this.context.clock.now(), nguidsIn(report)))
      decline('over-limit', `${this.context.limits.reports} reports are unfinished (the limit reports).`);
    return this.register.received(report) as Received;
  }

  /** The report that a query names. */
  reportKeyIn(query: URLSearchParams): ReportKey {
    const given = (name: string): string => query.get(name) || decline('missing-parameter', `${name} is required.`);
    return { reportingAgencyName: given('agencyName'), discrepancyReportId: given('discrepancyReportId') };
  }

  findReport(key: ReportKey, { client }: ServiceCall): Received {
    const [agency, id] = [key.reportingAgencyName, key.discrepancyReportId].map((each) => clip(each, 200));
    const received = this.register.received(key) ?? decline('unknown-report', `${agency} has filed no report ${id}.`);
    return received.owner === client ? received : decline('unauthorized-reporter', 'Another client filed it.');
  }

  responder(): Responder {
    return { respondingAgencyName: OUR_AGENCY, respondingContactJcard: OUR_CONTACT };
  }

  reportReceipt(received: Received): Record<string, unknown> {
    return { ...this.responder(), responseEstimatedReturnTime: this.#estimate(received) };
  }

  reportStatus(received: Received): Record<string, unknown> {
    if (received.resolution) decline('already-resolved', 'The report is resolved. Ask Resolutions.');
    const statusComments = 'Open until a transaction changes a feature that it names, or an operator resolves it.';
    return { ...this.responder(), responseEstimatedReturnTime: this.#estimate(received), statusComments };
  }

  reportResolution({ resolution }: Received): Resolution {
    return resolution ?? decline('still-open', 'The report is not resolved yet.');
  }

  composeResolution({ report }: Received, resolution: string, responseComments?: string): Resolution {
    return {
      ...this.responder(),
      discrepancyReportId: report.discrepancyReportId,
      reportingAgencyName: report.reportingAgencyName,
      reportingAgentId: report.reportingAgentId,
      problemService: report.problemService || OUR_SERVICE,
      responseTime: timestamp(this.context.clock.now()),
      resolution,
      responseComments,
    };
  }

  resolveReport(received: Received, outcome: string, comments?: string): void {
    this.register.resolve(received, this.composeResolution(received, outcome, comments));
    this.wake();
  }

  resolutionCallback({ report, resolution }: Received): Notification {
    return jsonPost(report.resolutionUri, resolution);
  }

  /** What the mock's configuration file gives as `options.resolves`. */
  resolvesWhen(): string {
    return 'when-mended';
  }

  #estimate({ at }: Received): string {
    return timestamp(Math.max(at + TIME_TO_ANSWER, this.context.clock.now() + HOUR));
  }
}
