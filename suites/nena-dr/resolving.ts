/** Has the target resolve a report, in whichever way the settings allow. */
import type { Report } from '../../formats/nena/discrepancy.js';
import { SECOND } from '../../formats/time.js';
import { expect, setUp, untested, violationOf, type Endpoint } from '../harness/index.js';
import { firstPost, postsTo } from './callbacks.js';
import { NOTICE } from './client.js';
import { TEST_REPORTS } from './effects.js';
import type { Fixtures } from './fixtures.js';
import { optionsOf } from './settings.js';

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
export async function reportedAndMended(fixtures: Fixtures, endpoint?: Endpoint): Promise<Mended> {
  const { context, reporter, planter } = fixtures;
  const { resolves, resolutionSeconds } = optionsOf(context);
  const callback = endpoint && { resolutionUri: endpoint.url };
  context.causes(TEST_REPORTS);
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
export async function awaitResolution({ context, dr }: Fixtures, report: Report, endpoint?: Endpoint): Promise<void> {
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

export async function resolved(fixtures: Fixtures, endpoint?: Endpoint): Promise<Report> {
  const { report, isOurs } = await reportedAndMended(fixtures, endpoint);
  await setUp('have a report resolved', () => awaitResolution(fixtures, report, endpoint));
  if (isOurs && endpoint) {
    // A server need not pass a resolution back to the one who posted it.
    const silence = await violationOf(() => fixtures.context.eventually('callback', () => firstPost(endpoint, 'post')));
    if (silence) untested(`needs a resolution that the target gives itself: ${SETTINGS}`);
  }
  return report;
}
