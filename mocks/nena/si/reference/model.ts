import type { Feature } from '../../../../formats/geopackage/model.js';
import type { Table, Transaction } from '../../core/model.js';

export interface Subscriber {
  id: string;
  /** The client that subscribed. */
  owner: string;
  name: string;
  url: string;
  /** Null in the profile that has no expiry. */
  expires: number | null;
  /** The number of the newest transaction when it subscribed. */
  joined: number;
  /** The number of the last transaction whose notification it accepted. Its queue is the log after that. */
  notified: number;
}

export interface Format {
  name: string;
  description: string;
  version: string;
  mediaType: string;
  extension: string;
}

/** A file on its way to a client. Nothing is made until `content` is read. */
export interface Parcel {
  name: string;
  mediaType: string;
  content: AsyncIterable<Uint8Array>;
}

export type Endpoint =
  | 'versions'
  | 'subscribe'
  | 'commit'
  | 'committed'
  | 'notCommitted'
  | 'transactions'
  | 'since'
  | 'transaction'
  | 'details'
  | 'snapshot'
  | 'export'
  | 'exportFrom'
  | 'formats'
  | 'codings';

export interface Call {
  endpoint: Endpoint;
  query: URLSearchParams;
  /** The subscriber or the transaction that the path names. */
  pathId: string;
  /** The name in the client's certificate. */
  client: string;
  request: Request;
}

export const isGap = ({ items }: Transaction): boolean => items.length === 0;

/** Edits a table's features as they are read. `undefined` drops one. */
export function mapFeatures<From extends Feature, To extends Feature>(
  { layer, features }: Table<From>,
  edit: (feature: From, index: number) => To | undefined,
): Table<To> {
  function* edited(): Iterable<To> {
    let index = 0;
    for (const feature of features) {
      const result = edit(feature, index++);
      if (result) yield result;
    }
  }
  return { layer, features: edited() };
}
