import type { Variant } from '../../../host/variant.js';
import { answers, fault, onSentReport, overlooks } from '../alterations.js';
import type { Sent } from '../reference/model.js';

export const sendingFaults: Variant[] = [
  fault('failed-upload-is-not-reported', 'send.report', 'Refuses an upload and tells nobody.', () => ({
    reportRefusedUpload: () => undefined,
  })),
  fault(
    'sent-report-has-no-severity',
    'send.schema',
    'Sends a report without problemSeverity.',
    onSentReport(() => ({ problemSeverity: undefined })),
  ),
  fault(
    'sent-report-names-a-dead-callback',
    'send.resolved',
    'Names a resolutionUri that it does not serve.',
    onSentReport((_, root) => ({ resolutionUri: `${root}/v2/Resolutions` })),
  ),
  fault(
    'resolution-needs-no-outcome',
    'send.454',
    'Takes a resolution that does not say what was done.',
    overlooks(/'resolution'/, 'Resolution'),
  ),
  fault('anyone-may-resolve', 'status.472', 'Takes a resolution from any trusted client.', () => ({
    mayRespond: () => true,
  })),
  fault(
    'unauthorized-responder-is-471',
    'status.472',
    'Answers 471 in place of 472.',
    answers(471, ['unauthorized-responder']),
  ),
  fault(
    'any-resolution-is-taken',
    'status.473-posted',
    'Answers 201 to a resolution without looking for its report.',
    () => ({
      takeResolution: () => undefined,
    }),
  ),
  fault(
    'resolution-closes-the-latest-report',
    'status.473-responder',
    'Ignores the id in a resolution.',
    (reference) => {
      let latest: Sent | undefined;
      return {
        composeReport: (sent, root) => reference.composeReport((latest = sent), root),
        findSentReport: (resolution) => latest ?? reference.findSentReport(resolution),
      };
    },
  ),
  fault(
    'resolved-report-is-forgotten',
    'status.474-posted',
    'Answers 473 to a second resolution.',
    answers(473, ['resolved-twice']),
  ),
];
