import type { Report, Resolution } from '../../formats/nena/discrepancy.js';
import { SECOND } from '../../formats/time.js';
import { expect, fail, setUp } from '../harness/index.js';
import { TEST_FEATURES } from '../common/nena/effects.js';
import { firstPost, postedMessage, trustedEndpoint } from './callbacks.js';
import { messageIn } from './client.js';
import { TEST_REPORTS } from './effects.js';
import { awaitResolution, reportedAndMended, resolved } from './resolving.js';
import { optionsOf } from './settings.js';
import { check } from './suite.js';

const resolvingCheck = check.with(TEST_FEATURES, TEST_REPORTS);

function expectAbout(resolution: Resolution, report: Report): void {
  expect(resolution.discrepancyReportId, 'discrepancyReportId').toEqual(report.discrepancyReportId);
  expect(resolution.reportingAgencyName.toLowerCase(), 'reportingAgencyName').toEqual(
    report.reportingAgencyName.toLowerCase(),
  );
}

resolvingCheck('report-is-resolved', ['resolution.comes'], async (fixtures) => {
  const { report } = await reportedAndMended(fixtures);

  await awaitResolution(fixtures, report);
});

resolvingCheck('resolution-can-be-asked-for', ['resolution.served'], async (fixtures) => {
  const { dr, context } = fixtures;
  const report = await resolved(fixtures);

  await context.eventually('stored resolution', async () =>
    expect(await dr.ask('Resolutions', report)).toHaveStatus(200),
  );
  const response = await dr.ask('Resolutions', report);

  expect(response, 'asked a second time').toHaveStatus(200);
  expectAbout(await messageIn<Resolution>(response, 'Resolution'), report);
});

resolvingCheck('resolved-report-has-no-status', ['status.474'], async (fixtures) => {
  const { dr, context } = fixtures;
  const report = await resolved(fixtures);
  await dr.ask('Resolutions', report); // It has now been provided, even if no callback can reach us.

  await context.eventually('closed status', async () =>
    expect(await dr.ask('StatusUpdates', report)).toHaveStatus(474),
  );
  await fixtures.reporter.confirmLookUp('StatusUpdates', 474);
});

resolvingCheck('resolution-is-posted-to-the-reporter', ['resolution.callback'], async (fixtures) => {
  const { dr, context } = fixtures;
  const endpoint = await trustedEndpoint(context, { suffix: '/answers' });
  const report = await resolved(fixtures, endpoint);

  const delivery = await context.eventually('callback', () => firstPost(endpoint, 'resolution'));

  expect(delivery.suffix, 'the end of the URL').toBeOneOf(['/answers', '/answers/Resolutions']);
  const posted = await postedMessage<Resolution>(delivery, 'Resolution');
  expectAbout(posted, report);
  const asked = await dr.ask('Resolutions', report);
  const stored = asked.status === 200 ? (asked.json() as Partial<Resolution> | null) : undefined;
  if (stored?.resolution)
    expect(posted.resolution, 'the posted resolution, against the stored one').toEqual(stored.resolution);
});

resolvingCheck('refused-resolution-is-posted-again', ['resolution.retried'], async (fixtures) => {
  const { context } = fixtures;
  let posts = 0;
  const endpoint = await trustedEndpoint(context, {
    answer: ({ body }) => (body.length > 0 && ++posts === 1 ? 503 : 201),
  });
  await resolved(fixtures, endpoint);
  await setUp('be called back', () => context.eventually('callback', () => firstPost(endpoint, 'resolution')));
  const { redeliverySeconds } = optionsOf(context);

  await context.eventually(
    'second callback',
    () =>
      posts > 1 || fail('the resolution was not posted again after a 503; options.redeliverySeconds gives more time'),
    redeliverySeconds ? redeliverySeconds * SECOND : 2 * context.target.timeouts.deadlineMs,
  );
});
