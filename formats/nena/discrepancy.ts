/** What travels in the i3 discrepancy service. schemas/nena/dr.openapi.json has the rules. */
import { schemaPath } from '../../schemas/index.js';
import { boundedJson } from '../limits/json.js';
import { loadApi } from '../openapi.js';
import { isoDateTime } from '../time.js';

export const GIS_REPORT = 'GisDiscrepancyReport';

export const GIS_PROBLEMS = [
  'AddressRange',
  'BadGeometry',
  'DisplayData',
  'DuplicateAttribute',
  'Gap',
  'GeneralProvisioning',
  'IncorrectDataType',
  'IncorrectLost',
  'MalformedUri',
  'OmittedField',
  'OtherGis',
  'Overlap',
] as const;
export type GisProblem = (typeof GIS_PROBLEMS)[number];

/** The OpenAPI file's tokens that servers which cite the published i3 standard write with other capitals. */
export const PUBLISHED_TOKENS: ReadonlyMap<string, string> = new Map([
  [GIS_REPORT, 'GISDiscrepancyReport'],
  ['LisDiscrepancyReport', 'LISDiscrepancyReport'],
  ['IncorrectLost', 'IncorrectLoST'],
  ['MalformedUri', 'MalformedURI'],
  ['OtherGis', 'OtherGIS'],
]);

export const isGisReport = ({ reportType }: Report): boolean =>
  [GIS_REPORT, PUBLISHED_TOKENS.get(GIS_REPORT)].includes(reportType);

/** A jCard (RFC 7095) is an array. The OpenAPI file carries it in a string. */
export type Contact = string | unknown[];

/** An id is unique only within the agency that chose it. */
export interface ReportKey {
  reportingAgencyName: string;
  discrepancyReportId: string;
}

export interface Report extends ReportKey {
  reportType: string;
  /** A report has its time under one of these two names. */
  discrepancyReportSubmitTimeStamp?: string;
  discrepancyReportSubmittalTimeStamp?: string;
  reportingContactJcard: Contact;
  resolutionUri: string;
  problemSeverity: string;
  problem: string;
  reportingAgentId?: string;
  problemService?: string;
  problemComments?: string;
  layerIds?: string;
  location?: string;
  lostUri?: string;
  detail?: string;
}

export interface Responder {
  respondingAgencyName: string;
  respondingContactJcard: Contact;
}

export interface Resolution extends ReportKey, Responder {
  problemService: string;
  responseTime: string;
  resolution: string;
  reportingAgentId?: string;
  responseComments?: string;
}

export type Message = 'Report' | 'GisReport' | 'GisProblem' | 'Receipt' | 'Status' | 'Outcome' | 'Resolution';

/** How a value departs from the schema of a message. None when it fits. */
export async function messageProblems(message: Message, value: unknown): Promise<string[]> {
  return (await loadApi(schemaPath('nena/dr.openapi.json'))).schemaProblems(message, value);
}

/** With the offset in digits, since some i3 software refuses `Z`. */
export const timestamp = (instant: number): string => isoDateTime(instant).replace('Z', '+00:00');

/** A contact (RFC 7095), in a string as the messages carry it. */
export function jCard(name: string, email: string): string {
  const properties = Object.entries({ version: '4.0', fn: name, email });
  return JSON.stringify(['vcard', properties.map(([property, value]) => [property, {}, 'text', value])]);
}

export const contactAsArray = (contact: Contact): unknown[] =>
  typeof contact === 'string' ? (boundedJson(contact) as unknown[]) : contact;

export function isJCard(contact: unknown): boolean {
  try {
    const [kind, properties] = contactAsArray(contact as Contact) as [unknown, unknown[][]];
    return (
      kind === 'vcard' && properties.length > 0 && properties.every((each) => Array.isArray(each) && each.length >= 4)
    );
  } catch {
    return false;
  }
}
