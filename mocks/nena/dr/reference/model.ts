import { jCard, type GisProblem, type Report, type Resolution } from '../../../../formats/nena/discrepancy.js';

export const OUR_AGENCY = 'si.tamarack.example';
export const OUR_CONTACT = jCard('Tamarack County GIS (Plumbline mock)', `gis@${OUR_AGENCY}`);
export const OUR_SERVICE = 'SI';

/** A report that a client filed here. */
export interface Received {
  number: number;
  /** The client that filed it. */
  owner: string;
  at: number;
  report: Report;
  resolution?: Resolution;
}

export interface Finding {
  problem: GisProblem;
  layerIds: string;
  detail: string;
}

/** A report that the mock made about a provider's upload. */
export interface Sent {
  number: number;
  id: string;
  provider: string;
  at: number;
  finding: Finding;
  resolution?: Resolution;
}

/** The status of each refusal, and the rule that the client broke. Asking too early or too late breaks none. */
export const REFUSALS = {
  malformed: [454, 'Send a message that fits the schema'],
  'missing-parameter': [454, 'Give every required parameter'],
  'bad-callback': [454, 'Name an HTTPS callback that the mock may call'],
  'id-in-use': [454, 'Give each report an id of its own'],
  'over-limit': [454, "Keep within the service's limits"],
  'not-ours': [470, 'Report only on what this server keeps'],
  'unauthorized-reporter': [471, 'Ask only for what the access policy allows'],
  'unauthorized-responder': [472, "Resolve only a report that was sent to the client's agency"],
  'unknown-report': [473, 'Name a report that exists'],
  'already-resolved': [474, undefined],
  'resolved-twice': [474, 'Resolve a report once'],
  'still-open': [475, undefined],
} as const;

export type DrReason = keyof typeof REFUSALS;

export class DrRefusal extends Error {
  constructor(
    readonly reason: DrReason,
    message: string,
  ) {
    super(message);
  }
}

export function decline(reason: DrReason, message: string): never {
  throw new DrRefusal(reason, message);
}

/** Agencies are named by domain, in any case. */
export const agencyKey = (name: string): string => name.toLowerCase();
