/** Reads what the target posts to a subscriber. */
import { isObject } from '../../../../formats/values.js';
import { fail, show, type Context, type Delivery, type Endpoint } from '../../../harness/index.js';
import { parseKeepingIds } from './model.js';

export interface Announcement {
  id: string;
  count?: number;
}

/** The members have no names in the text, so they are known by what their names contain. */
function announcementsOf(value: unknown): Announcement[] {
  if (typeof value === 'string' || typeof value === 'number') return [{ id: String(value) }];
  if (Array.isArray(value)) return value.flatMap(announcementsOf);
  if (!isObject(value)) return [];
  const entries = Object.entries(value);
  const list = entries.find(([key, member]) => Array.isArray(member) && /transaction|event|ids?$/i.test(key));
  if (list) return announcementsOf(list[1]);
  const find = (...patterns: RegExp[]): unknown =>
    patterns.map((pattern) => entries.find(([key]) => pattern.test(key))?.[1]).find((each) => each !== undefined);
  const id = find(/^transaction.?(event.?)?id/i, /^id$/i, /^transaction$/i, /^(?!subscri).*id(entifier)?$/i);
  if (isObject(id)) return announcementsOf(id);
  const count = find(/count/i, /^operations$/i);
  return id === undefined ? [] : [{ id: String(id), count: typeof count === 'number' ? count : undefined }];
}

export function jsonOf({ body }: Delivery): unknown {
  try {
    return parseKeepingIds(body.toString());
  } catch {
    return undefined;
  }
}

/** An object, an array of objects, or an array of identifiers. */
export function announcedIn(delivery: Delivery): Announcement[] {
  return announcementsOf(jsonOf(delivery));
}

/** Also by its raw text, so that a body that cannot be read fails only the check for it. */
export function mentions(delivery: Delivery, id: string): boolean {
  if (jsonOf(delivery) !== undefined) return announcedIn(delivery).some((each) => each.id === id);
  return delivery.body
    .toString()
    .split(/[^\w.:-]+/)
    .includes(id);
}

export function notificationOf(
  context: Context,
  endpoint: Endpoint,
  id: string,
  effect = 'notification',
): Promise<Delivery> {
  return context.eventually(effect, () => {
    const delivery = endpoint.deliveries.find((each) => mentions(each, id));
    if (delivery) return delivery;
    const [last] = endpoint.deliveries.slice(-1);
    const seen = last
      ? `the last notification was ${show(last.body.toString())}`
      : (endpoint.trouble ?? 'nothing came');
    return fail(`${endpoint.url} was not told of the transaction ${id}: ${seen}`);
  });
}

export function expectNotNotified(endpoint: Endpoint, id: string, who: string): void {
  if (endpoint.deliveries.some((each) => mentions(each, id))) fail(`${who} was told of the transaction ${id}`);
}
