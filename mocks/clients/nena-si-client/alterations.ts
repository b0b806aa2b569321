/** What the faults and the dialects share. */
import { setTimeout as pause } from 'node:timers/promises';
import { defineVariants, type Variant } from '../../host/variant.js';
import type { Alteration, PartsOf } from '../../host/parts.js';
import { Http } from '../http.js';
import { Api, type Transaction } from './reference/api.js';
import { Copy } from './reference/copy.js';
import { Endpoint } from './reference/endpoint.js';
import { Tasks } from './reference/tasks.js';

const CLASSES = [Http, Api, Copy, Endpoint, Tasks] as const;

export type Parts = PartsOf<typeof CLASSES>;
export type Alter = Alteration<Parts>;

export const { fault, dialect } = defineVariants('nena-si-client', CLASSES);

export const prose = (variant: Variant): Variant => ({ ...variant, profiles: ['prose'] });

/** Looks at the list on a timer, and does not wait to be notified. */
export const polling: Alter = () => ({ notified: () => pause(40) });

export function announcedIn(body: string): Transaction[] {
  const parsed = JSON.parse(body) as string[] | { transactionId: string; operationsCount: number };
  if (Array.isArray(parsed)) return parsed.map((id) => ({ id }));
  return [{ id: parsed.transactionId, operationsCount: parsed.operationsCount }];
}

/** Reads the list only at its start. After that, `choose` picks from what has been announced. */
export function fromNotifications(choose: (announced: Transaction[], last: bigint) => Transaction[]): Alter {
  return (reference) => {
    const queue: Transaction[] = [];
    let started = false;
    return {
      receive(body, request) {
        queue.push(...announcedIn(body));
        return reference.receive(body, request);
      },
      async pending(progress) {
        if (started) return choose(queue.splice(0), BigInt(progress.last ?? 0));
        started = true;
        return reference.pending(progress);
      },
    };
  };
}

/** Asks for all that is pending in one request, with the identifiers written by `spell`. */
export function inOneRequest(spell: (ids: string[]) => string): Alter {
  return (_, live) => ({
    async catchUp(progress) {
      const ids = (await live.pending(progress)).map(({ id }) => id);
      if (ids.length === 0) return;
      const query = { transactionIdsList: spell(ids), formatName: await live.formatName() };
      await live.apply(await live.call('GET', 'transactions/details', query), ...ids);
      for (const id of ids) {
        progress.last = id;
        if (progress.subscriberId) await live.commit(progress.subscriberId, id);
      }
    },
  });
}
