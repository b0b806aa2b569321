import { unescape } from 'node:querystring';
import type { Report, Resolution } from '../../../formats/nena/discrepancy.js';
import type { NenaVariant } from '../si/alterations.js';
import { CLIENT_NAMES } from '../core/identities.js';
import { answers, fault, onCallback, onSentReport, overlooks } from './alterations.js';
import { decline, OUR_AGENCY, type Received, type Sent } from './reference/model.js';

const receivingFaults: NenaVariant[] = [
  fault('lacks-a-gis-problem', 'report.gis', 'Does not know the problem DisplayData.', (reference) => ({
    fileReport: (report, call) =>
      report.problem === 'DisplayData' ? decline('malformed', 'Unknown problem.') : reference.fileReport(report, call),
  })),
  fault('report-answers-200', 'report.201', 'Answers a report with 200.', (reference) => ({
    drJson: (body) => reference.drJson(body, 200),
  })),
  fault('needs-layer-ids', 'report.201', 'Takes the optional layerIds for required.', (reference) => ({
    fileReport: (report, call) =>
      report.layerIds ? reference.fileReport(report, call) : decline('malformed', 'layerIds is required.'),
  })),
  fault(
    'receipt-has-no-contact',
    'report.receipt',
    'Leaves the contact out of its answer to a report.',
    (reference) => ({
      reportReceipt: (received) => ({ ...reference.reportReceipt(received), respondingContactJcard: undefined }),
    }),
  ),
  fault('json-is-sent-as-text', 'report.receipt', 'Sends its JSON as text/plain.', () => ({
    drJson: (body, status) => new Response(JSON.stringify(body), { status }),
  })),
  fault('contact-is-an-address', 'report.jcard', 'Gives an e-mail address in place of a jCard.', (reference) => ({
    drResponder: () => ({ ...reference.drResponder(), respondingContactJcard: `gis@${OUR_AGENCY}` }),
  })),
  fault('malformed-is-500', 'report.454', 'Answers 500 to a body that it cannot use.', answers(500, ['malformed'])),
  fault(
    'problem-is-optional',
    'report.454',
    'Checks only the members that all types of report share.',
    overlooks(/'problem'/, 'GisReport'),
  ),
  fault(
    'any-time-stamp-will-do',
    'report.values',
    'Takes any text for a time.',
    overlooks(/date-time/, 'Report', 'GisReport'),
  ),
  fault('anyone-may-report', 'report.authenticated', 'Serves a client with no certificate.', (reference) => ({
    authenticate: (connection) => (connection.client ? reference.authenticate(connection) : CLIENT_NAMES.main),
  })),
  fault('not-ours-is-454', 'status.470', "Answers 454 to a report on another's service.", answers(454, ['not-ours'])),
  fault('everything-is-ours', 'status.470-unknown', 'Takes reports on any service.', () => ({
    isOurReport: () => true,
  })),
  fault(
    'unauthorized-reporter-is-403',
    'status.471',
    'Answers 403 in place of 471.',
    answers(403, ['unauthorized-reporter']),
  ),
  fault('queries-are-unguarded', 'status.471', "Tells any trusted client of another's report.", (reference) => ({
    mayReport: (call) => call.request.method === 'GET' || reference.mayReport(call),
    findReport: (key, call) => reference.findReport(key, { ...call, client: CLIENT_NAMES.main }),
  })),
];

const queryFaults: NenaVariant[] = [
  fault(
    'status-has-no-estimate',
    'status.open',
    'Takes the estimate for optional, as it is in a receipt.',
    (reference) => ({
      reportStatus: (received) => ({ ...reference.reportStatus(received), responseEstimatedReturnTime: undefined }),
    }),
  ),
  fault('id-is-decoded-twice', 'query.key', 'Percent-decodes the id of a query twice.', (reference) => ({
    reportKeyIn(query) {
      const key = reference.reportKeyIn(query);
      return { ...key, discrepancyReportId: unescape(key.discrepancyReportId) };
    },
  })),
  fault('agency-is-ignored', 'query.key', 'Finds a report by its id alone.', (reference) => {
    const byId = new Map<string, Report>();
    return {
      fileReport(report, call) {
        byId.set(report.discrepancyReportId, report);
        return reference.fileReport(report, call);
      },
      findReport: (key, call) => reference.findReport(byId.get(key.discrepancyReportId) ?? key, call),
    };
  }),
  fault(
    'agency-is-optional',
    'query.required',
    "Falls back on the certificate's name for agencyName.",
    (reference) => ({
      reportKeyIn: (query) => reference.reportKeyIn(new URLSearchParams([...query, ['agencyName', CLIENT_NAMES.main]])),
    }),
  ),
  fault(
    'unknown-status-is-454',
    'status.473',
    'Answers 454 for the status of an unknown report.',
    answers(454, ['unknown-report'], 'StatusUpdates'),
  ),
  fault(
    'unknown-report-is-pending',
    'status.473',
    'Answers 475 whenever it has no resolution.',
    answers(475, ['unknown-report'], 'Resolutions'),
  ),
  fault(
    'unknown-report-is-404',
    'status.473-preferred',
    'Answers 404 for the status of an unknown report.',
    answers(404, ['unknown-report'], 'StatusUpdates'),
  ),
  fault(
    'open-report-is-404',
    'status.475',
    'Answers 404 for a resolution that is yet to come.',
    answers(404, ['still-open']),
  ),
  fault(
    'open-report-has-a-placeholder',
    'status.475',
    'Gives a resolution for a report that is still open.',
    (_, live) => ({
      reportResolution: (received) => received.resolution ?? live.composeResolution(received, 'Acknowledged'),
    }),
  ),
];

const resolvingFaults: NenaVariant[] = [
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
    drAttempts: () => 1,
  })),
];

const sendingFaults: NenaVariant[] = [
  fault('failed-upload-is-not-reported', 'send.report', 'Refuses an upload and tells nobody.', () => ({
    reportRefusedUpload: () => undefined,
  })),
  fault(
    'sent-report-has-no-severity',
    'send.schema',
    'Sends a report without problemSeverity.',
    onSentReport(() => ({ problemSeverity: undefined })),
  ),
  fault(
    'sent-report-names-a-dead-callback',
    'send.resolved',
    'Names a resolutionUri that it does not serve.',
    onSentReport((_, root) => ({ resolutionUri: `${root}/v2/Resolutions` })),
  ),
  fault(
    'resolution-needs-no-outcome',
    'send.454',
    'Takes a resolution that does not say what was done.',
    overlooks(/'resolution'/, 'Resolution'),
  ),
  fault('anyone-may-resolve', 'status.472', 'Takes a resolution from any trusted client.', () => ({
    mayRespond: () => true,
  })),
  fault(
    'unauthorized-responder-is-471',
    'status.472',
    'Answers 471 in place of 472.',
    answers(471, ['unauthorized-responder']),
  ),
  fault(
    'any-resolution-is-taken',
    'status.473-posted',
    'Answers 201 to a resolution without looking for its report.',
    () => ({
      takeResolution: () => undefined,
    }),
  ),
  fault(
    'resolution-closes-the-latest-report',
    'status.473-responder',
    'Ignores the id in a resolution.',
    (reference) => {
      let latest: Sent | undefined;
      return {
        composeReport: (sent, root) => reference.composeReport((latest = sent), root),
        findSentReport: (resolution) => latest ?? reference.findSentReport(resolution),
      };
    },
  ),
  fault(
    'resolved-report-is-forgotten',
    'status.474-posted',
    'Answers 473 to a second resolution.',
    answers(473, ['resolved-twice']),
  ),
];

export const drFaults = [...receivingFaults, ...queryFaults, ...resolvingFaults, ...sendingFaults];
