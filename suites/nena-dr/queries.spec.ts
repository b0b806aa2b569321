import { TEST_FEATURES } from '../common/nena/effects.js';
import { expect, fail, notApplicable, setUp, untested, type Context } from '../harness/index.js';
import { messageIn, QUERIES } from './client.js';
import { TEST_REPORTS } from './effects.js';
import { optionsOf } from './settings.js';
import { check } from './suite.js';

const reportingCheck = check.with(TEST_REPORTS);

/** That our report was closed at once does not show that every report is. */
function hasNoOpenReport(context: Context): never {
  if (optionsOf(context).resolves === 'at-once') notApplicable('the target resolves every report at once');
  return untested('the report was resolved at once; if every report is, set options.resolves to "at-once"');
}

reportingCheck('open-report-has-a-status', ['status.open'], async ({ reporter, dr, context }) => {
  const report = await reporter.filed();

  const response = await dr.ask('StatusUpdates', report);

  if (response.status === 474 && (await dr.ask('Resolutions', report)).status === 200) hasNoOpenReport(context);
  expect(response).toHaveStatus(200);
  await messageIn(response, 'Status');
});

// If the answer is another refusal, its twin needs a resolved report, and that takes a test feature.
reportingCheck.with(TEST_FEATURES)(
  'open-report-has-no-resolution',
  ['status.475'],
  async ({ reporter, dr, context }) => {
    const report = await reporter.filed();

    const response = await dr.ask('Resolutions', report);

    if (response.status === 200 && (await dr.ask('StatusUpdates', report)).status === 474) hasNoOpenReport(context);
    expect(response).toHaveStatus(475);
    await reporter.confirmLookUp('Resolutions', 475);
  },
);

reportingCheck('id-may-have-reserved-characters', ['query.key'], async ({ reporter, dr, context }) => {
  const report = await reporter.filed({ discrepancyReportId: `${context.unique()}:Test/1+2&%41` });

  expect(await dr.ask('StatusUpdates', report)).toHaveStatus(200, 474);
  expect(await dr.ask('Resolutions', report)).toHaveStatus(200, 475);
});

reportingCheck('report-is-not-found-by-half-its-key', ['query.key'], async ({ reporter, dr, context }) => {
  const report = await reporter.filed();
  const otherAgency = { ...report, reportingAgencyName: `${context.unique()}.example` };
  const shorterId = { ...report, discrepancyReportId: report.discrepancyReportId.slice(0, -1) };

  for (const resource of QUERIES) {
    expect(await dr.ask(resource, otherAgency), `${resource} for another agency`).toHaveStatus(473, 404, 471);
    expect(await dr.ask(resource, shorterId), `${resource} for the start of the id`).toHaveStatus(473, 404);
  }
});

reportingCheck('query-needs-both-parameters', ['query.required'], async ({ reporter, dr }) => {
  const report = await reporter.filed();

  for (const resource of QUERIES) {
    for (const [parameter, member] of [
      ['agencyName', 'reportingAgencyName'],
      ['discrepancyReportId', 'discrepancyReportId'],
    ] as const) {
      const response = await dr.ask(resource, { ...report, [member]: undefined });

      expect(response, `${resource} without ${parameter}`).toHaveStatus('4xx');
      if ([474, 475].includes(response.status)) fail(`${resource} found a report without ${parameter}`, response);
    }
  }
});

reportingCheck('status-of-an-unknown-report', ['status.473'], async ({ reporter, dr }) => {
  expect(await dr.ask('StatusUpdates', reporter.newKey())).toHaveStatus(473, 404);
});

reportingCheck('resolution-of-an-unknown-report', ['status.473'], async ({ reporter, dr }) => {
  expect(await dr.ask('Resolutions', reporter.newKey())).toHaveStatus(473, 404);
});

reportingCheck('unknown-report-is-473', ['status.473-preferred'], async ({ reporter, dr }) => {
  for (const resource of QUERIES) {
    const response = await dr.ask(resource, reporter.newKey());
    await setUp('ask for an unknown report', () => expect(response).toHaveStatus(473, 404));

    expect(response, resource).toHaveStatus(473);
  }
});

reportingCheck('unauthorized-reporter-cannot-ask', ['status.471'], async ({ reporter, dr, context }) => {
  const restricted = dr.via(context.account('restricted', 'a trusted client that may not report'));
  const report = await reporter.filed();

  for (const resource of QUERIES) expect(await restricted.ask(resource, report), resource).toHaveStatus(471);
});
