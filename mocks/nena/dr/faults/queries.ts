import { unescape } from 'node:querystring';
import type { Report } from '../../../../formats/nena/discrepancy.js';
import type { Variant } from '../../../host/variant.js';
import { CLIENT_NAMES } from '../../core/identities.js';
import { answers, fault } from '../alterations.js';

export const queryFaults: Variant[] = [
  fault(
    'status-has-no-estimate',
    'status.open',
    'Takes the estimate for optional, as it is in a receipt.',
    (reference) => ({
      reportStatus: (received) => ({ ...reference.reportStatus(received), responseEstimatedReturnTime: undefined }),
    }),
  ),
  fault('id-is-decoded-twice', 'query.key', 'Percent-decodes the id of a query twice.', (reference) => ({
    reportKeyIn(query) {
      const key = reference.reportKeyIn(query);
      return { ...key, discrepancyReportId: unescape(key.discrepancyReportId) };
    },
  })),
  fault('agency-is-ignored', 'query.key', 'Finds a report by its id alone.', (reference) => {
    const byId = new Map<string, Report>();
    return {
      fileReport(report, call) {
        byId.set(report.discrepancyReportId, report);
        return reference.fileReport(report, call);
      },
      findReport: (key, call) => reference.findReport(byId.get(key.discrepancyReportId) ?? key, call),
    };
  }),
  fault(
    'agency-is-optional',
    'query.required',
    "Falls back on the certificate's name for agencyName.",
    (reference) => ({
      reportKeyIn: (query) => reference.reportKeyIn(new URLSearchParams([...query, ['agencyName', CLIENT_NAMES.main]])),
    }),
  ),
  fault(
    'unknown-status-is-454',
    'status.473',
    'Answers 454 for the status of an unknown report.',
    answers(454, ['unknown-report'], 'StatusUpdates'),
  ),
  fault(
    'unknown-report-is-pending',
    'status.473',
    'Answers 475 whenever it has no resolution.',
    answers(475, ['unknown-report'], 'Resolutions'),
  ),
  fault(
    'unknown-report-is-404',
    'status.473-preferred',
    'Answers 404 for the status of an unknown report.',
    answers(404, ['unknown-report'], 'StatusUpdates'),
  ),
  fault(
    'open-report-is-404',
    'status.475',
    'Answers 404 for a resolution that is yet to come.',
    answers(404, ['still-open']),
  ),
  fault(
    'open-report-has-a-placeholder',
    'status.475',
    'Gives a resolution for a report that is still open.',
    (_, live) => ({
      reportResolution: (received) => received.resolution ?? live.composeResolution(received, 'Acknowledged'),
    }),
  ),
];
