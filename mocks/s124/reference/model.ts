import type { Dataset, Geometry } from '../../../formats/s124/model.js';
import { DAY, MINUTE, SECOND } from '../../../formats/time.js';

/** The service's timing. Sizes and counts are the host's limits, which the user can change. */
export const LIMITS = {
  sessionTimeoutMs: 30 * MINUTE,
  longestPollMs: 120 * SECOND,
  /** A delivery that is not acknowledged in this time is sent again. */
  acknowledgementMs: MINUTE,
  deliveryAttempts: 3,
  /** How long an ended warning can still be listed and got. */
  retentionMs: 90 * DAY,
};

export type Endpoint =
  | 'root'
  | 'session'
  | 'warning'
  | 'list'
  | 'subscribe'
  | 'downstream'
  | 'cack'
  | 'pack'
  | 'capabilities'
  | 'description';

export interface Call {
  endpoint: Endpoint;
  method: string;
  url: URL;
  headers: Headers;
  body: Uint8Array;
  /** The `{id}` of `subscribe/{id}/`. */
  pathId?: string;
  signal: AbortSignal;
}

/** A dataset as it arrived. */
export interface Submission {
  dataset: Dataset;
  /** Its text, without the XML declaration. */
  xml: string;
}

/** A dataset that the service holds. */
export interface Entry extends Submission {
  id: string;
  received: number;
  /** When each dataset that ends this one does so, by that dataset's id. */
  endedBy: Record<string, number>;
}

/** In epoch milliseconds. An open end is infinite. */
export interface Period {
  from: number;
  to: number;
}

export interface Filter {
  id?: string;
  status?: string;
  areaName?: string;
  locode?: string;
  geometry?: Geometry[];
  period?: Period;
}

export type Criterion = keyof Filter;
export type FilterUse = 'get' | 'list' | 'subscribe';

export interface Session {
  id: string;
  consumer: string;
  used: number;
}

export interface Subscription {
  id: string;
  session: string;
  filter: Filter;
}

export type Channel = 'downstream' | 'cack';

/** A signed message on its way to consumers. */
export interface Parcel {
  messageId: string;
  xml: string;
  needsAck: boolean;
}

export interface Queued extends Parcel {
  sequence: number;
  attempts: number;
}
