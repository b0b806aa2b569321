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
import { CLIENT_NAMES } from '../../core/identities.js';
import type { Notification } from '../../si/reference/notifying.js';
import type { ServiceCall, Surroundings } from '../../core/service.js';
import { callbackProblem, jsonPost } from './courier.js';
import { decline, OUR_AGENCY, OUR_CONTACT, OUR_SERVICE, type Received } from './model.js';
import type { Register } from './register.js';

export interface ReceivingParts {
  mayReport(call: ServiceCall): boolean;
  isOurReport(report: Report, call: ServiceCall): boolean;
  fileReport(report: Report, call: ServiceCall): Received;
  /** The report that a query names. */
  reportKeyIn(query: URLSearchParams): ReportKey;
  findReport(key: ReportKey, call: ServiceCall): Received;
  drResponder(): Responder;
  reportReceipt(received: Received): Record<string, unknown>;
  reportStatus(received: Received): Record<string, unknown>;
  reportResolution(received: Received): Resolution;
  composeResolution(received: Received, outcome: string, comments?: string): Resolution;
  resolveReport(received: Received, outcome: string, comments?: string): void;
  resolutionCallback(received: Received): Notification;
}

const TIME_TO_ANSWER = 3 * DAY;
const LONGEST_REPORT = 100_000;
const OUR_SERVICES = /(^|[:.])(si(v?2|.?server)?|gis|spatial.?interface|ecrf|lvf|mds|gcs|mcs)$/i;

/** No member is meant for a feature's id, so it may be anywhere. An NGUID of either edition has `:` or `@`. */
function nguidsIn({ layerIds, location, detail, problemComments }: Report): string[] {
  const words = [layerIds, location, detail, problemComments].join(' ').split(/[\s,;"'<>()[\]]+/);
  return words.filter((word) => /[:@]/.test(word)).flatMap((word) => [word, word.replace(/[.:!?]$/, '')]);
}

export function receiving({ context, live }: Surroundings, register: Register, wake: () => void): ReceivingParts {
  const { clock, limits } = context;
  const estimate = ({ at }: Received): string => timestamp(Math.max(at + TIME_TO_ANSWER, clock.now() + HOUR));

  return {
    mayReport: ({ client }) => client !== CLIENT_NAMES.restricted,

    isOurReport(report, { url }) {
      const service = report.problemService;
      if (!isGisReport(report)) return false;
      if (!service || OUR_SERVICES.test(service) || canonicalLayer(service)) return true;
      return [OUR_AGENCY, url.hostname].includes(URL.parse(service)?.hostname ?? service.toLowerCase());
    },

    fileReport(report, call) {
      if (!live.isOurReport(report, call)) {
        const advice = `Send a ${GIS_REPORT} whose problemService, if it has one, is ${OUR_SERVICE}, GIS or a NENA layer.`;
        decline('not-ours', `This report is not about the GIS data that is kept here. ${advice}`);
      }
      if (!report.discrepancyReportId || !report.reportingAgencyName)
        decline('malformed', 'discrepancyReportId and reportingAgencyName may not be empty.');
      const problem = callbackProblem(live, report.resolutionUri);
      if (problem) decline('bad-callback', `resolutionUri ${problem}`);
      if (JSON.stringify(report).length > LONGEST_REPORT)
        decline('over-limit', `A report may have at most ${LONGEST_REPORT} characters.`);

      // A reporter that missed our answer may send the same report again.
      const earlier = register.received(report);
      if (earlier && (earlier.owner !== call.client || !isDeepStrictEqual(earlier.report, report)))
        decline('id-in-use', 'This agency has filed another report with that discrepancyReportId.');
      if (!earlier && !register.receive(report, call.client, clock.now(), nguidsIn(report)))
        decline('over-limit', `${limits.reports} reports are unfinished (the limit reports).`);
      return register.received(report) as Received;
    },

    reportKeyIn(query) {
      const given = (name: string): string => query.get(name) || decline('missing-parameter', `${name} is required.`);
      return { reportingAgencyName: given('agencyName'), discrepancyReportId: given('discrepancyReportId') };
    },

    findReport(key, { client }) {
      const [agency, id] = [key.reportingAgencyName, key.discrepancyReportId].map((each) => clip(each, 200));
      const received = register.received(key) ?? decline('unknown-report', `${agency} has filed no report ${id}.`);
      return received.owner === client ? received : decline('unauthorized-reporter', 'Another client filed it.');
    },

    drResponder: () => ({ respondingAgencyName: OUR_AGENCY, respondingContactJcard: OUR_CONTACT }),

    reportReceipt: (received) => ({ ...live.drResponder(), responseEstimatedReturnTime: estimate(received) }),

    reportStatus(received) {
      if (received.resolution) decline('already-resolved', 'The report is resolved. Ask Resolutions.');
      const statusComments = 'Open until a transaction changes a feature that it names, or an operator resolves it.';
      return { ...live.drResponder(), responseEstimatedReturnTime: estimate(received), statusComments };
    },

    reportResolution: ({ resolution }) => resolution ?? decline('still-open', 'The report is not resolved yet.'),

    composeResolution: ({ report }, resolution, responseComments) => ({
      ...live.drResponder(),
      discrepancyReportId: report.discrepancyReportId,
      reportingAgencyName: report.reportingAgencyName,
      reportingAgentId: report.reportingAgentId,
      problemService: report.problemService || OUR_SERVICE,
      responseTime: timestamp(clock.now()),
      resolution,
      responseComments,
    }),

    resolveReport(received, outcome, comments) {
      register.resolve(received, live.composeResolution(received, outcome, comments));
      wake();
    },

    resolutionCallback: ({ report, resolution }) => jsonPost(report.resolutionUri, resolution),
  };
}
