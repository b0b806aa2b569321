import { GIS_PROBLEMS, isJCard } from '../../formats/nena/discrepancy.js';
import { expect, NoResponse, setUp, untested } from '../harness/index.js';
import { expectRefusal, messageIn } from './client.js';
import { TEST_REPORTS } from './effects.js';
import { optionsOf } from './settings.js';
import { check } from './suite.js';

const reportingCheck = check.with(TEST_REPORTS);

const REQUIRED = [
  'resolutionUri',
  'reportType',
  'discrepancyReportSubmitTimeStamp',
  'discrepancyReportId',
  'reportingAgencyName',
  'reportingContactJcard',
  'problemSeverity',
  'problem',
];

reportingCheck('every-gis-problem-is-taken', ['report.gis'], async ({ reporter }) => {
  // The first shows which capitals the target wants.
  for (const problem of new Set(['OtherGis', ...GIS_PROBLEMS])) {
    const lostUri = problem === 'IncorrectLost' ? 'sip:test@plumbline.example' : undefined;

    const response = await reporter.submit(await reporter.draft({ problem, lostUri }));

    expect(response, `a report of ${problem}`).toHaveStatus('2xx');
  }
});

reportingCheck('report-answers-201', ['report.201'], async ({ reporter }) => {
  const report = await reporter.draft({ reportingAgentId: `test@${reporter.agency}` });

  expect(await reporter.submit(report)).toHaveStatus(201);
});

reportingCheck('report-needs-no-optional-member', ['report.201'], async ({ reporter }) => {
  // The comment stays, since it marks the report as a test. problemService is there only if the user named one.
  const report = await reporter.draft({ layerIds: undefined, detail: undefined });

  expect(await reporter.submit(report)).toHaveStatus(201);
});

reportingCheck('receipt-fits-the-schema', ['report.receipt'], async ({ reporter }) => {
  const response = await reporter.submit(await reporter.draft());
  await setUp('file a report', () => expect(response).toHaveStatus('2xx'));

  const receipt = await messageIn(response, 'Receipt');

  expect(receipt.respondingAgencyName, 'respondingAgencyName').toBePresent();
});

reportingCheck('receipt-has-a-jcard', ['report.jcard'], async ({ reporter }) => {
  const response = await reporter.submit(await reporter.draft());
  const receipt = await setUp('file a report', () => {
    expect(response).toHaveStatus('2xx');
    return messageIn(response, 'Receipt');
  });

  expect(receipt.respondingContactJcard, 'respondingContactJcard').toSatisfy(isJCard, 'a jCard (RFC 7095)');
});

reportingCheck('report-that-is-not-json', ['report.454'], async ({ reporter }) => {
  await reporter.filed();

  const response = await reporter.submit(JSON.stringify(reporter.written(await reporter.draft())).slice(0, -1));

  expectRefusal(response, 'a report that is cut short');
});

reportingCheck('report-needs-each-required-member', ['report.454'], async ({ reporter, dr }) => {
  await reporter.filed();
  for (const member of REQUIRED) {
    const report = await reporter.draft();

    const response = await reporter.submit({ ...report, [member]: undefined });

    // With no agency the reporter is not known, and with no type the report is of no service here.
    const alternative = { reportingAgencyName: 471, reportType: 470 }[member];
    if (response.status !== alternative) expectRefusal(response, `a report without ${member}`);
    expect(await dr.ask('StatusUpdates', report), `the refused report without ${member}`).toHaveStatus(473, 404);
  }
});

reportingCheck('report-with-a-wrong-value', ['report.values'], async ({ reporter }) => {
  await reporter.filed();
  const wrong = { problem: 'NoSuchProblem', discrepancyReportSubmitTimeStamp: 'yesterday', resolutionUri: 'not a URI' };
  for (const [member, value] of Object.entries(wrong)) {
    const response = await reporter.submit({ ...(await reporter.draft()), [member]: value });

    expectRefusal(response, `a report whose ${member} is "${value}"`);
  }
});

reportingCheck('report-without-a-certificate', ['report.authenticated'], async ({ reporter, dr, context }) => {
  const { tls } = context.target;
  if (!(tls?.cert ?? tls?.pfx)) untested('needs a client certificate to compare with: set --cert and --key');
  await reporter.filed();
  const stranger = dr.via(dr.http.as({ tls: {} }));

  try {
    expect(await reporter.submit(await reporter.draft(), stranger)).toHaveStatus('4xx');
  } catch (error) {
    if (!(error instanceof NoResponse && ['handshake', 'dropped'].includes(error.kind))) throw error;
  }
});

reportingCheck('report-on-a-foreign-service', ['status.470'], async ({ reporter, context }) => {
  const problemService =
    optionsOf(context).foreignService ??
    untested("needs a service that is not the target's: set options.foreignService");
  await reporter.filed();

  expect(await reporter.submit(await reporter.draft({ problemService }))).toHaveStatus(470);
});

reportingCheck('report-on-an-unknown-service', ['status.470-unknown'], async ({ reporter, context }) => {
  await reporter.filed();
  const problemService = `${context.unique()}.invalid`;
  // A server may tell what is its own by the service, by the layer, or by the type of report.
  const otherType = { reportType: 'LisDiscrepancyReport', problem: 'OtherLis', layerIds: undefined, detail: undefined };

  const response = await reporter.submit(await reporter.draft({ problemService, layerIds: context.unique() }));

  if (response.status === 470) return;
  const other = await reporter.submit(await reporter.draft({ problemService, ...otherType }));
  if (other.status !== 470) expect(response, `a report on ${problemService}`).toHaveStatus(470);
});

reportingCheck('unauthorized-reporter-cannot-report', ['status.471'], async ({ reporter, dr, context }) => {
  const restricted = dr.via(context.account('restricted', 'a trusted client that may not report'));
  await reporter.filed();
  const report = await reporter.draft();

  expect(await reporter.submit(report, restricted)).toHaveStatus(471);
  expect(await dr.ask('StatusUpdates', report), 'the refused report').toHaveStatus(473, 404);
});
