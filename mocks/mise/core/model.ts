/** What the parts of the mock pass to each other. Times are epoch milliseconds. */
import type { RecordType } from '../../../formats/mise/namespaces.js';
import type { Connection } from '../../host/handler.js';

export type WriteOperation = 'version' | 'publish' | 'update' | 'delete';
export type ReadOperation = 'search' | 'retrieve' | 'positSearch' | 'documentation' | 'rendering' | 'specification';
export type SecurityOperation = 'login' | 'logout' | 'trustFabric';
export type Operation = WriteOperation | ReadOperation | SecurityOperation;

/** A request, once it has been routed. */
export interface Call {
  operation: Operation;
  headers: Headers;
  body: Uint8Array;
  url: URL;
  /** The service root, as the caller reached it. */
  root: string;
  /** The record type, as the path spells it. */
  typeName: string;
  /** What follows in the path, still percent-encoded: a record id or a file name. */
  rest: string;
  client?: Connection['client'];
}

export interface RecordKey {
  type: RecordType;
  entityId: string;
  recordId: string;
}

/** A reader must hold every indicator and belong to one of the nations. */
export interface Policy {
  indicators: string[];
  nations: string[];
}

export interface Scope extends Policy {
  name: string;
}

export interface Access {
  policy: Policy;
  scopes: Scope[];
}

/** One `mda:Position`. Its place is null when it gives none on the globe. */
export interface Fix {
  time: number;
  lat: number | null;
  lng: number | null;
  xml: string;
}

/** A value that a search parameter can match. */
export interface Term {
  name: string;
  value: string | number;
}

/** A record is kept as the XML before and after its positions, so that any part of its track fits in between. */
export interface RecordHead extends RecordKey {
  title: string;
  access: Access;
  updated: number;
  expires: number;
  opening: string;
  closing: string;
}

export interface NewRecord extends RecordHead {
  terms: Term[];
  track: Fix[];
}

export interface StoredRecord extends RecordHead {
  row: number;
}

/** A record with the positions that a reply shows. */
export interface Match {
  record: StoredRecord;
  track: Fix[];
}

/** Both ends are included. */
export interface Period {
  from: number;
  to: number;
}

export const ALWAYS: Period = { from: Number.MIN_SAFE_INTEGER, to: Number.MAX_SAFE_INTEGER };

/** `west` exceeds `east` in a box across the antimeridian. */
export interface Box {
  north: number;
  west: number;
  south: number;
  east: number;
}

export type Criterion =
  | { kind: 'term'; name: string; value: string | number }
  | { kind: 'time'; name: string; period: Period }
  | { kind: 'updated'; name: 'start/end'; period: Period }
  | { kind: 'box'; name: 'box'; box: Box; period: Period }
  | { kind: 'provider'; name: 'eid'; entityId: string };

export interface Query {
  type: RecordType;
  criteria: Criterion[];
  num: number;
  scope?: string;
}
