/** We play a GIS provider whose upload fails QA. */
import { writeFileSync } from 'node:fs';
import type { Report, Resolution } from '../../formats/nena/discrepancy.js';
import { Blocked, defineRemover, setUp, Untested, untested, type Context, type Delivery } from '../harness/index.js';
import { firstPost, postedMessage, trustedEndpoint } from './callbacks.js';
import { NO_WITHDRAWAL, resolutionOf } from './client.js';
import { FAULTY_UPLOADS, REPORT_URL, TEST_REPORTS } from './effects.js';
import type { Fixtures } from './fixtures.js';
import { optionsOf } from './settings.js';

function nameProvider(context: Context, agency: string, url?: string): Promise<void> {
  const file = context.scratchFile('provider.json');
  writeFileSync(file, JSON.stringify({ agency, url }));
  return context.hook('provider', file);
}

const urlRemover = defineRemover<{ agency: string }>({
  kind: 'nena-provider-url',
  remove: (context, { agency }) => nameProvider(context, agency),
});

/** Uploads a feature whose country is too long for its field, and waits for the target to report that. */
export async function provokeReport(fixtures: Fixtures): Promise<{ delivery: Delivery; agency: string }> {
  const { context, planter } = fixtures;
  const { sendsReports, providerAgency: agency = `${context.unique()}.example` } = optionsOf(context);
  if (!sendsReports) untested('needs a target that reports a failed upload to its provider: set options.sendsReports');
  context.requireHook('provider');
  context.causes(FAULTY_UPLOADS);
  context.causes(REPORT_URL);
  const address = fixtures.testAddress({ DiscrpAgID: agency, Country: 'PLUMBLINE TEST' });
  const endpoint = await trustedEndpoint(context, { suffix: '/Reports' });
  const url = context.cleanup.record(`our report URL for the provider ${agency}`, urlRemover, { agency });
  await nameProvider(context, agency, endpoint.url).catch((error: unknown) => {
    if (error instanceof Untested) url.forget();
    throw error;
  });

  const report = context.cleanup.cannotRemove(
    `any report that the target sent to our test provider ${agency}`,
    NO_WITHDRAWAL,
  );
  // The hook may well fail, or the target may look at the upload only later.
  await planter.publish(address).catch((error: unknown) => {
    if (error instanceof Untested) report.forget();
    if (!(error instanceof Blocked)) throw error;
  });

  const delivery = await context.eventually('sent report', () => firstPost(endpoint, 'report of the faulty upload'));
  return { delivery, agency };
}

/** A report that the target sent, as the resolution that would close it and the callback to post that to. */
export async function reportToAnswer(fixtures: Fixtures): Promise<{ resolution: Resolution; callback?: string }> {
  const { context, reporter } = fixtures;
  context.causes(TEST_REPORTS);
  // One of our own will do, at a target that lets us resolve those.
  if (!optionsOf(context).sendsReports && (await reporter.resolves(await reporter.filed())))
    return { resolution: resolutionOf(context, await reporter.filed(), reporter.agency) };
  return setUp('be sent a report', async () => {
    const { delivery, agency } = await provokeReport(fixtures);
    const report = await postedMessage<Report>(delivery, 'GisReport');
    return { resolution: resolutionOf(context, report, agency), callback: report.resolutionUri };
  });
}
