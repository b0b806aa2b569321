import { setTimeout as pause } from 'node:timers/promises';
import { isGisReport, timestamp } from '../../../../formats/nena/discrepancy.js';
import { DAY } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { answers, dialect, onCallback } from '../alterations.js';
import { decline, DrRefusal, type Received } from '../reference/model.js';

export const behaviourDialects: Variant[] = [
  dialect('resolves-at-once', 'Resolves each report as it comes.', (reference, live) => ({
    resolvesWhen: () => 'at-once',
    fileReport(report, call) {
      const received = reference.fileReport(report, call);
      if (!received.resolution) live.resolveReport(received, 'NoDiscrepancy');
      return received;
    },
  })),
  dialect('reporter-may-resolve', 'Lets a client resolve a report that it filed.', (reference, live) => ({
    takeResolution(resolution, call) {
      let received: Received;
      try {
        received = live.findReport(resolution, call);
      } catch (error) {
        if (!(error instanceof DrRefusal)) throw error;
        if (error.reason === 'unauthorized-reporter') decline('unauthorized-responder', 'Another client filed it.');
        return reference.takeResolution(resolution, call);
      }
      if (received.resolution) decline('resolved-twice', 'The report is resolved.');
      live.resolveReport(received, resolution.resolution);
    },
  })),
  dialect('resolves-and-calls-later', 'Takes a moment before each post.', (reference) => ({
    post: (notification) => pause(60).then(() => reference.post(notification)),
  })),
  dialect(
    'callback-appends-resolutions',
    'Posts to Resolutions below the resolutionUri.',
    onCallback(({ url }) => ({
      url: new URL(`${url.pathname.replace(/\/$/, '')}/Resolutions`, url),
    })),
  ),
  dialect(
    'bad-request-is-400',
    'Answers 400 to a request that it cannot read.',
    answers(400, ['malformed', 'missing-parameter']),
  ),
  dialect('bad-request-is-404', 'Answers 404 to a query that lacks a parameter.', answers(404, ['missing-parameter'])),
  dialect('receipt-is-bare', 'Gives no estimate in its answer to a report.', (_, live) => ({
    reportReceipt: () => ({ ...live.responder() }),
  })),
  dialect(
    'receipt-is-full',
    'Adds every optional member and one of its own to that answer, with a local time.',
    (_, live) => ({
      reportReceipt: ({ at, number }) => ({
        ...live.responder(),
        respondingAgentId: 'desk',
        responseComments: 'Thank you.',
        responseEstimatedReturnTime: timestamp(at + DAY).replace('+00:00', '.25-05:00'),
        ticket: number,
      }),
    }),
  ),
  dialect('agency-is-the-certificate', "Lets a client use no agency name but its certificate's.", (reference) => {
    const own = (agency: string, client: string): boolean =>
      agency === client || decline('unauthorized-reporter', 'That is not your agency.');
    return {
      isOurReport: (report, call) =>
        own(report.reportingAgencyName, call.client) && reference.isOurReport(report, call),
      findReport(key, call) {
        own(key.reportingAgencyName, call.client);
        return reference.findReport(key, call);
      },
    };
  }),
  dialect('ours-unless-known-foreign', 'Takes any GIS report that does not name a BCF.', () => ({
    isOurReport: (report) => isGisReport(report) && report.problemService !== 'BCF',
  })),
  dialect('second-resolution-is-454', 'Answers 454 to a second resolution.', answers(454, ['resolved-twice'])),
  dialect('second-resolution-is-taken', 'Answers 201 to a second resolution.', answers(201, ['resolved-twice'])),
];
