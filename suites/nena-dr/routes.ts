/** The routes of the service, and a good request for each. A report cannot be withdrawn, so twins share one. */
import type { Report } from '../../formats/nena/discrepancy.js';
import { resourceRoute } from '../common/nena/resource-route.js';
import { statusMatches, type Reply, type Route } from '../harness/index.js';
import { WITHDRAWAL } from './client.js';
import { TEST_REPORTS } from './effects.js';
import type { Fixtures } from './fixtures.js';
import { reportToAnswer } from './provider.js';
import { resolved } from './resolving.js';
import { optionsOf } from './settings.js';

/** By target. Each process of a run files at most a few. */
const sharedReports = new WeakMap<object, Report>();

async function knownReport({ context, reporter }: Fixtures): Promise<Report> {
  context.causes(TEST_REPORTS);
  const report = sharedReports.get(context.target) ?? (await reporter.filed());
  sharedReports.set(context.target, report);
  return report;
}

/** We cannot choose whether a report is open, so the status for a report in the other state shows that it was found. */
function queryRoute(resource: 'StatusUpdates' | 'Resolutions', otherState: number): Route<Fixtures> {
  const accepts = ({ status }: Reply): boolean => statusMatches(status, '2xx', otherState);
  async function twin(fixtures: Fixtures): Promise<void> {
    const { context, dr } = fixtures;
    if (accepts(await dr.ask(resource, await knownReport(fixtures)))) return;
    // A target with the wrong status for an open report may still serve a resolution.
    if (resource === 'Resolutions' && optionsOf(context).resolves) await dr.ask(resource, await resolved(fixtures));
  }
  return { ...resourceRoute('GET', resource, twin), accepts };
}

export const routes: Route<Fixtures>[] = [
  resourceRoute('GET', 'Versions', ({ context, versions }) => context.http.get(versions)),
  resourceRoute('POST', 'Reports', async ({ reporter }) => reporter.submit(await reporter.draft())),
  queryRoute('StatusUpdates', 474),
  queryRoute('Resolutions', 475),
  {
    // This only finds out whether the target lets a reporter do so. No check judges the answer.
    name: 'POST Resolutions of our own report',
    matches: ({ method, body }) => method === 'POST' && !!body?.includes(WITHDRAWAL),
    twin: () => undefined,
    accepts: () => true,
  },
  {
    // A report that the target sends may name any path as its callback.
    name: 'POST Resolutions',
    matches: ({ method }) => method === 'POST',
    async twin(fixtures) {
      const { resolution, callback } = await reportToAnswer(fixtures);
      await fixtures.dr.resolve(resolution, callback);
    },
  },
];
