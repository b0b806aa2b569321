import { inferred, must, section, should } from '../harness/index.js';
import { versionsRequirements } from '../common/nena/versions.js';

const api = { source: "NENA's OpenAPI file for discrepancy reports, 1.0" };
const policy = { assisted: 'a client that the access policy turns away' };
const resolving = { assisted: 'a way to have a report resolved' };
const sending = { assisted: "a way to name a provider's report URL" };

export const requirements = {
  ...versionsRequirements,

  ...section('4.24 SI Server: receiving reports', {
    'report.gis': should('An SI Server inside the NGCS takes reports of each kind of GIS problem.'),
    'report.201': must('A report is answered with 201, whether or not it has the optional members.', api),
    'report.receipt': must('The answer to a report is JSON that names the responding agency and a contact.', api),
    'report.jcard': inferred('The contact in an answer is a jCard.'),
    'report.454': must('A report that is not JSON, or lacks a required member, is refused and not filed.', api),
    'report.values': inferred('A report with a value outside its type or its list is refused.'),
    'report.authenticated': inferred('A client with no certificate cannot file a report.'),
    'status.open': must('StatusUpdates gives the responder of an open report, and when an answer is expected.', api),
    'query.key': must('A report is found by its agency and its id together, whatever characters the id has.', api),
    'query.required': must('A query that lacks the agency or the id is refused.', api),
  }),

  ...section('4.24 SI Server: resolving reports', {
    'resolution.comes': inferred('A report is resolved in the way and the time that the vendor states.', resolving),
    'resolution.served': must('Resolutions gives the resolution of that very report, each time that it is asked.', {
      ...api,
      ...resolving,
    }),
    'resolution.callback': must("The resolution is posted as JSON to the report's resolutionUri.", {
      ...api,
      ...resolving,
    }),
    'resolution.retried': inferred('A resolution that the reporter could not take is posted again.', resolving),
    'resolution.durable': inferred('Reports and their resolutions survive a restart.', {
      unreachable: 'No request restarts the target.',
    }),
  }),

  ...section('4.24 SI Server: sending reports', {
    'send.report': should('An SI Server inside the NGCS sends GIS reports, as for an upload that fails QA.', sending),
    'send.schema': must('A report that the server sends is a JSON POST with the members of a GIS report.', {
      ...api,
      ...sending,
    }),
    'send.resolved': must('A resolution that the server takes, as of a report that it sent, is answered with 201.', {
      ...api,
      ...sending,
    }),
    'send.454': must('A resolution that lacks a required member is refused.', { ...api, ...sending }),
  }),

  ...section('10.29 Status Codes', {
    'status.470': must('A report on a service or database that the server does not keep answers 470.', {
      assisted: 'the name of a service that the server does not answer for',
    }),
    'status.470-unknown': inferred('A report on a service that nobody has answers 470.'),
    'status.471': must('A client that may not report gets 471, for a report and for both queries.', policy),
    'status.472': must('A client that may not resolve a report gets 472, and the report stays open.', policy),
    'status.473': must('A query for an unknown report answers 473, or 404.'),
    'status.473-preferred': inferred('A query for an unknown report answers 473 rather than 404.'),
    'status.473-posted': must('A resolution of an unknown report answers 473, unless its sender gets 472.', sending),
    'status.473-responder': must('A responder that resolves a report under a wrong id gets 473.', sending),
    'status.474': must('StatusUpdates answers 474 once the resolution has been given.', resolving),
    'status.474-posted': inferred('A second resolution of a report answers 474 or 454, or is taken.', sending),
    'status.475': must('Resolutions answers 475 while the report is open.'),
  }),
};
