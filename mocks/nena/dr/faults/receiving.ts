import type { Variant } from '../../../host/variant.js';
import { CLIENT_NAMES } from '../../core/identities.js';
import { answers, fault, overlooks } from '../alterations.js';
import { decline, OUR_AGENCY } from '../reference/model.js';

export const receivingFaults: Variant[] = [
  fault('lacks-a-gis-problem', 'report.gis', 'Does not know the problem DisplayData.', (reference) => ({
    fileReport: (report, call) =>
      report.problem === 'DisplayData' ? decline('malformed', 'Unknown problem.') : reference.fileReport(report, call),
  })),
  fault('report-answers-200', 'report.201', 'Answers a report with 200.', (reference) => ({
    jsonReply: (body) => reference.jsonReply(body, 200),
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
    jsonReply: (body, status) => new Response(JSON.stringify(body), { status }),
  })),
  fault('contact-is-an-address', 'report.jcard', 'Gives an e-mail address in place of a jCard.', (reference) => ({
    responder: () => ({ ...reference.responder(), respondingContactJcard: `gis@${OUR_AGENCY}` }),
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
