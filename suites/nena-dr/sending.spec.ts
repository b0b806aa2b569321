import { contactAsArray } from '../../formats/nena/discrepancy.js';
import { expect, setUp, statusMatches } from '../harness/index.js';
import { TEST_FEATURES } from '../common/nena/effects.js';
import { postedMessage } from './callbacks.js';
import { expectRefusal, MALFORMED, resolutionOf } from './client.js';
import { FAULTY_UPLOADS, REPORT_URL, TEST_REPORTS } from './effects.js';
import { provokeReport, reportToAnswer } from './provider.js';
import { check } from './suite.js';

const provokingCheck = check.with(FAULTY_UPLOADS, REPORT_URL, TEST_FEATURES);
const resolvingCheck = provokingCheck.with(TEST_REPORTS);

/** With options.providerAgency they all share one provider, which has one report URL at a time. */
const alone = { alone: true };

provokingCheck(
  'failed-upload-is-reported',
  ['send.report'],
  async (fixtures) => {
    const { delivery } = await provokeReport(fixtures);

    expect(delivery.body.toString(), 'what was posted to the provider').toMatch(
      /GisDiscrepancyReport/i,
      'a GIS report',
    );
  },
  alone,
);

provokingCheck(
  'sent-report-fits-the-schema',
  ['send.schema'],
  async (fixtures) => {
    const { delivery } = await setUp('be sent a report', () => provokeReport(fixtures));

    await postedMessage(delivery, 'GisReport');
  },
  alone,
);

resolvingCheck(
  'resolution-answers-201',
  ['send.resolved'],
  async (fixtures) => {
    const { resolution, callback } = await reportToAnswer(fixtures);

    expect(await fixtures.dr.resolve(resolution, callback)).toHaveStatus(201);
  },
  alone,
);

resolvingCheck(
  'resolution-needs-each-required-member',
  ['send.454'],
  async (fixtures) => {
    const { resolution, callback } = await reportToAnswer(fixtures);

    for (const member of ['resolution', 'responseTime', 'problemService', 'respondingContactJcard']) {
      const response = await fixtures.dr.resolve({ ...resolution, [member]: undefined }, callback);

      expectRefusal(response, `a resolution without ${member}`);
    }
    await setUp('resolve the report', async () =>
      expect(await fixtures.dr.resolve(resolution, callback)).toHaveStatus('2xx'),
    );
  },
  alone,
);

resolvingCheck(
  'unauthorized-responder-cannot-resolve',
  ['status.472'],
  async (fixtures) => {
    const { dr, context } = fixtures;
    const restricted = dr.via(context.account('restricted', 'a trusted client that may not resolve reports'));
    const { resolution, callback } = await reportToAnswer(fixtures);

    expect(await restricted.resolve({ ...resolution, resolution: 'OtherResponse' }, callback)).toHaveStatus(472);
    expect(await dr.resolve(resolution, callback), "the provider's own resolution, afterwards").toHaveStatus('2xx');
  },
  alone,
);

resolvingCheck(
  'second-resolution-finds-the-report',
  ['status.474-posted'],
  async (fixtures) => {
    const { dr } = fixtures;
    const { resolution, callback } = await reportToAnswer(fixtures);
    await setUp('resolve the report', async () => expect(await dr.resolve(resolution, callback)).toHaveStatus('2xx'));

    const response = await dr.resolve({ ...resolution, resolution: 'OtherResponse' }, callback);

    expect(response).toHaveStatus(474, 454, 201);
  },
  alone,
);

resolvingCheck(
  'resolution-of-a-report-never-sent',
  ['status.473-posted'],
  async ({ dr, reporter, context }) => {
    const resolution = resolutionOf(context, reporter.newKey(), reporter.agency);
    const respondingContactJcard = contactAsArray(resolution.respondingContactJcard);

    const first = await dr.resolve(resolution);
    const response = statusMatches(first.status, ...MALFORMED)
      ? await dr.resolve({ ...resolution, respondingContactJcard })
      : first;

    // Nobody is the responder of a report that does not exist.
    expect(response).toHaveStatus(473, 472);
  },
  alone,
);

resolvingCheck(
  'resolution-with-a-wrong-id',
  ['status.473-responder'],
  async (fixtures) => {
    const { dr, context } = fixtures;
    const { resolution, callback } = await reportToAnswer(fixtures);

    const response = await dr.resolve({ ...resolution, discrepancyReportId: context.unique() }, callback);

    await setUp('resolve the report', async () =>
      expect(await dr.resolve(resolution, callback)).toHaveStatus('2xx', 474),
    );
    expect(response).toHaveStatus(473);
  },
  alone,
);
