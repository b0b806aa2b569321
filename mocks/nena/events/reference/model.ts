import type { Rings } from '../../../../formats/nena/areas.js';
import { responseTo, type SipRequest, type SipResponse } from '../../../../formats/sip/index.js';
import { clip } from '../../../../formats/text.js';
import type { Link } from './link.js';

export interface EventPackage {
  event: string;
  mediaType: string;
  defaultSeconds: number;
  mostSeconds: number;
}

export interface ElementState {
  state: string;
  reason?: string;
}

/** A gap or an overlap. */
export interface Finding {
  /** Changes when anything else here does. */
  key: string;
  gap: boolean;
  rings: Rings;
  squareMetres: number;
  layers: string[];
  /** Domain names. */
  agencies: string[];
  /** Absent when it is there now. */
  begins?: number;
}

/** Something to tell a subscriber. */
export interface Topic {
  key: string;
  body(): object;
}

/** Notifications a second (RFC 6446). */
export type Rates = Partial<Record<'max-rate' | 'min-rate', number>>;

/** Its times are on the mock's clock. */
export interface Subscription {
  key: string;
  package: EventPackage;
  /** The `id` parameter of Event. */
  eventId?: string;
  requester: string;
  callId: string;
  /** From and To of a NOTIFY, with their tags. */
  local: string;
  remote: string;
  localCSeq: number;
  remoteCSeq: number;
  /** The subscriber's Contact URI, and the proxies on the way to it. */
  target: string;
  routes: string[];
  /** The connection that it last used, which may have closed since. */
  link: Link;
  grantedSeconds: number;
  expiresAt: number;
  rates: Rates;
  /** When it last heard of each topic. */
  told: Map<string, number>;
  lastNotified: number;
  unanswered: number;
}

export interface Answer {
  response: SipResponse;
  /** The subscription that the request made, refreshed or ended, which is now owed a NOTIFY. */
  subscription?: Subscription;
  /** Why it was refused. */
  explanation?: string;
}

/** Thrown by a part to refuse the request. */
export class SipRefusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly fields: Record<string, string | number> = {},
  ) {
    super(message);
  }
}

export function refusalOf(request: SipRequest, { status, message, fields }: SipRefusal): Answer {
  const Warning = `399 plumbline "${clip(message, 200)
    .replace(/[^ -~]/g, '?')
    .replace(/["\\]/g, '\\$&')}"`;
  return { response: responseTo(request, status, { ...fields, Warning }), explanation: message };
}
