import type { Feature, Layer } from '../../../../formats/geopackage/model.js';
import type { ModifiedItem } from '../../../../formats/nena/api.js';

export type Operation = 'Insert' | 'Update' | 'Delete';

export interface Change extends Feature {
  operation: Operation;
}

/** Its features are read from the store as they are needed, once. */
export interface Table<Row extends Feature = Feature> {
  layer: Layer;
  features: Iterable<Row>;
}

export interface Transaction {
  /** Its place in the log. Clients see `idOf` instead. */
  number: number;
  at: number;
  /** None for a gap. */
  items: ModifiedItem[];
}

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

export type Operate = (call: Call) => Response | Promise<Response>;

export function operationsIn({ items }: Transaction): number {
  return items.reduce((sum, item) => sum + item.insertCount + item.updateCount + item.deleteCount, 0);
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
