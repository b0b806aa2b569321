/** What the client's requests mean. */
import type { Sent } from '../harness/clients/index.js';
import { isGap, isNumeric, type Transaction } from '../common/nena/si/model.js';
import type { Logged } from './facts.js';

const PATHS = {
  subscribe: /^subscribers\/subscribe$/,
  commit: /^subscribers\/[^/]+\/commit$/,
  list: /^transactions$|^subscribers\/[^/]+\/(committed|notCommitted)$/,
  since: /^transactions\/since$/,
  details: /^transactions\/details$/,
  export: /^transactions\/export$/,
  exportFrom: /^transactions\/export\/from$/,
  transaction: /^transactions\/[^/]+$/,
  snapshot: /^snapshot$/,
  offers: /^formats\/(supported|transferCodings)$/,
};

export type Operation = keyof typeof PATHS;

const OPERATIONS = Object.keys(PATHS) as Operation[];
export const DOWNLOADS: readonly Operation[] = ['details', 'export', 'exportFrom', 'transaction', 'snapshot'];

/** HEAD and OPTIONS only look: they neither list nor download anything. */
export function operationOf({ method, path }: Sent): Operation | undefined {
  if (['HEAD', 'OPTIONS'].includes(method)) return undefined;
  return OPERATIONS.find((name) => PATHS[name].test(path.replace(/^v1\//, '')));
}

export function isOneOf(sent: Sent, ...operations: readonly Operation[]): boolean {
  return operations.some((each) => each === operationOf(sent));
}

export const isSubscription = (sent: Sent): boolean => isOneOf(sent, 'subscribe') && sent.parameter('expiry') !== '0';

export const commitsIn = (journal: readonly Sent[]): Sent[] => journal.filter((sent) => isOneOf(sent, 'commit'));

export const idIn = (sent: Sent): string => sent.parameter('transactionId') ?? '';

function isInList(list: string, id: string): boolean {
  return list.split(';').some((term) => {
    const [first = '', last = first] = term.split(':');
    return isNumeric(first) && isNumeric(last) && BigInt(first) <= BigInt(id) && BigInt(id) <= BigInt(last);
  });
}

/** Whether a request asks for this transaction by its identifier, or by a range. */
export function names(sent: Sent, id: string): boolean {
  if (isOneOf(sent, 'details')) return isInList(sent.parameter('transactionIdsList') ?? '', id);
  if (isOneOf(sent, 'transaction')) return sent.path.endsWith(`/${id}`);
  return isOneOf(sent, 'export') && idIn(sent) === id;
}

/** Whether the answer held the transaction's data. A race with its making counts in the client's favour. */
export function delivers(sent: Sent, { id, madeAt }: Logged): boolean {
  if (sent.status !== 200 || sent.answerHeader('content-type')?.includes('json')) return false;
  if ((sent.entry.answeredAt ?? 0) < madeAt) return false;
  if (isOneOf(sent, 'exportFrom')) return isInList(`${idIn(sent)}:${id}`, id);
  return isOneOf(sent, 'snapshot') || names(sent, id);
}

/** Whether the answer listed the transaction with a count of zero. */
export function showsGap(sent: Sent, id: string): boolean {
  if (sent.status !== 200 || !isOneOf(sent, 'list', 'since') || !sent.answerText) return false;
  const { transactions } = JSON.parse(sent.answerText) as { transactions: Transaction[] };
  return transactions.some((each) => each.id === id && isGap(each));
}
