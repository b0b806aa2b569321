/** The ways to write a report: as NENA's OpenAPI file does, or as servers that cite the published i3 standard do. */
import { contactAsArray, PUBLISHED_TOKENS, type Report } from '../../formats/nena/discrepancy.js';

const DIFFERENCES = {
  timeStamp: 'the member discrepancyReportSubmittalTimeStamp',
  tokens: 'capitals as in GISDiscrepancyReport',
  contact: 'the jCard as an array',
};

/** Where a report departs from the OpenAPI file. */
export type Spelling = readonly (keyof typeof DIFFERENCES)[];

/** In the order in which they are tried: the fewest differences first. */
export const SPELLINGS: readonly Spelling[] = [
  [],
  ['timeStamp'],
  ['tokens'],
  ['contact'],
  ['timeStamp', 'tokens'],
  ['timeStamp', 'contact'],
  ['tokens', 'contact'],
  ['timeStamp', 'tokens', 'contact'],
];

export const describeSpelling = (spelling: Spelling): string => spelling.map((name) => DIFFERENCES[name]).join(' and ');

/** Rewrites a report that follows the OpenAPI file. A member that is absent stays absent. */
export function spelled(report: Partial<Report>, spelling: Spelling): object {
  const { discrepancyReportSubmitTimeStamp: time, reportType, problem, reportingContactJcard: contact } = report;
  const published = (token?: string): string | undefined => token && (PUBLISHED_TOKENS.get(token) ?? token);
  return {
    ...report,
    ...(spelling.includes('timeStamp') && {
      discrepancyReportSubmitTimeStamp: undefined,
      discrepancyReportSubmittalTimeStamp: time,
    }),
    ...(spelling.includes('tokens') && { reportType: published(reportType), problem: published(problem) }),
    ...(spelling.includes('contact') && { reportingContactJcard: contact && contactAsArray(contact) }),
  };
}
