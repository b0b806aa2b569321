import type { Report, Resolution } from '../../formats/nena/discrepancy.js';
import { SECOND } from '../../formats/time.js';
import { expect, fail, setUp, untested, violationOf, type Endpoint } from '../harness/index.js';
import { firstPost, postedMessage, postsTo, trustedEndpoint } from './callbacks.js';
import { messageIn, NOTICE } from './client.js';
import { optionsOf } from './settings.js';
import { check, type Fixtures } from './suite.js';

const SETTINGS = 'set --hook, options.resolves or options.resolutionSeconds';

interface Mended {
  report: Report;
  /** We posted the resolution ourselves. */
  isOurs: boolean;
}

/**
 * Files a report. With a hook it is about a planted feature, which is then mended by removing it.
 * If the settings name no way to have it resolved, we also post a resolution.
 */
async function reportedAndMended(fixtures: Fixtures, endpoint?: Endpoint): Promise<Mended> {
  const { context, reporter, planter } = fixtures;
  const { resolves, resolutionSeconds } = optionsOf(context);
  const callback = endpoint && { resolutionUri: endpoint.url };
  context.requireWrites();
  const feature = (resolves ? resolves === 'when-mended' : context.hasHook) ? fixtures.testAddress() : undefined;
  if (feature) await planter.publish(feature);
  const about = feature && { detail: `${NOTICE} There is no such address as ${feature.fields.NGUID}` };
  const report = await reporter.filed({ ...callback, ...about });
  if (feature) await planter.remove(feature);
  if (resolves ?? resolutionSeconds) return { report, isOurs: false };
  const isOurs = await reporter.resolves(report);
  if (!isOurs && !feature && (await fixtures.dr.ask('Resolutions', report)).status !== 200)
    untested(`needs a way to have a report resolved: ${SETTINGS}`);
  return { report, isOurs };
}

/** Any one sign will do, so that a server which lacks another fails only the check for that one. */
async function awaitResolution({ context, dr }: Fixtures, report: Report, endpoint?: Endpoint): Promise<void> {
  const { resolves, resolutionSeconds } = optionsOf(context);
  const isResolved = async (): Promise<void> => {
    if (endpoint && postsTo(endpoint).length > 0) return;
    if ((await dr.ask('StatusUpdates', report)).status === 474) return;
    expect(await dr.ask('Resolutions', report), `the resolution of ${report.discrepancyReportId}`).toHaveStatus(200);
  };
  const deadline = resolutionSeconds && resolutionSeconds * SECOND;
  const overdue = await violationOf(() => context.eventually('resolution', isResolved, deadline));
  if (overdue && resolves) throw overdue;
  if (overdue) untested(`no resolution came, which may take people: ${SETTINGS}`);
}

async function resolved(fixtures: Fixtures, endpoint?: Endpoint): Promise<Report> {
  const { report, isOurs } = await reportedAndMended(fixtures, endpoint);
  await setUp('have a report resolved', () => awaitResolution(fixtures, report, endpoint));
  if (isOurs && endpoint) {
    // A server need not pass a resolution back to the one who posted it.
    const silence = await violationOf(() => fixtures.context.eventually('callback', () => firstPost(endpoint, 'post')));
    if (silence) untested(`needs a resolution that the target gives itself: ${SETTINGS}`);
  }
  return report;
}

function expectAbout(resolution: Resolution, report: Report): void {
  expect(resolution.discrepancyReportId, 'discrepancyReportId').toEqual(report.discrepancyReportId);
  expect(resolution.reportingAgencyName.toLowerCase(), 'reportingAgencyName').toEqual(
    report.reportingAgencyName.toLowerCase(),
  );
}

check('report-is-resolved', ['resolution.comes'], async (fixtures) => {
  const { report } = await reportedAndMended(fixtures);

  await awaitResolution(fixtures, report);
});

check('resolution-can-be-asked-for', ['resolution.served'], async (fixtures) => {
  const { dr, context } = fixtures;
  const report = await resolved(fixtures);

  await context.eventually('stored resolution', async () =>
    expect(await dr.ask('Resolutions', report)).toHaveStatus(200),
  );
  const response = await dr.ask('Resolutions', report);

  expect(response, 'asked a second time').toHaveStatus(200);
  expectAbout(await messageIn<Resolution>(response, 'Resolution'), report);
});

check('resolved-report-has-no-status', ['status.474'], async (fixtures) => {
  const { dr, context } = fixtures;
  const report = await resolved(fixtures);
  await dr.ask('Resolutions', report); // It has now been provided, even if no callback can reach us.

  await context.eventually('closed status', async () =>
    expect(await dr.ask('StatusUpdates', report)).toHaveStatus(474),
  );
  await fixtures.reporter.confirmLookUp('StatusUpdates', 474);
});

check('resolution-is-posted-to-the-reporter', ['resolution.callback'], async (fixtures) => {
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

check('refused-resolution-is-posted-again', ['resolution.retried'], async (fixtures) => {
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
