import type { ModifiedItem } from '../../../../formats/nena/api.js';
import { isObject } from '../../../../formats/values.js';

export interface Transaction {
  id: string;
  transactionDate?: string;
  /** In the prose profile. */
  operationsCount?: number;
  /** In the openapi profile. */
  modifiedItems?: ModifiedItem[];
}

export interface Subscriber {
  id: string;
  name?: string;
  url?: string;
  expires?: string;
}

export interface Format {
  name: string;
  description?: string;
  mediaType?: string;
  mimeType?: string;
}

export interface Page<Item> {
  count: unknown;
  totalCount: unknown;
  items: Item[];
}

/** In either profile. */
export function operationsOf({ operationsCount, modifiedItems }: Transaction): number {
  if (!Array.isArray(modifiedItems)) return Number(operationsCount);
  const counts = modifiedItems
    .filter(isObject)
    .flatMap((item) => [item.insertCount, item.updateCount, item.deleteCount]);
  return counts.reduce((sum, count) => sum + Number(count), 0);
}

export const isGap = (transaction: Transaction): boolean => operationsOf(transaction) === 0;
export const idsOf = (transactions: readonly Transaction[]): string[] => transactions.map(({ id }) => id);
export const isNumeric = (id: string): boolean => /^\d+$/.test(id);

/** An identifier of the same form as the real ones that names no transaction, however busy the target is. */
export function unknownId(known: readonly Transaction[]): string {
  const last = known.at(-1)?.id ?? '0';
  if (isNumeric(last)) return String(BigInt(last) + 1_000_003n);
  return (
    last.replace(/[\da-f](?=.{0,5}$)/gi, (digit) => (digit === '7' ? '3' : '7')) +
    (/[\da-f].{0,5}$/i.test(last) ? '' : '7')
  );
}

/** JSON.parse would round a 64-bit identifier that is written as a number, so those are read as text. */
export function parseKeepingIds(json: string): unknown {
  return JSON.parse(
    json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])\d{16,}(?![\d.eE])/g, (token) =>
      token.startsWith('"') ? token : `"${token}"`,
    ),
  );
}
