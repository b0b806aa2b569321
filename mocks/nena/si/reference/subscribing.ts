import { randomUUID } from 'node:crypto';
import { DAY, SECOND } from '../../../../formats/time.js';
import type { MockContext } from '../../../host/definition.js';
import type { Ledger } from '../../core/ledger.js';
import type { Call, Operate, Subscriber } from './model.js';
import { optionalInteger } from './parameters.js';
import type { Parts } from '../../parts.js';
import { refuse } from './refusal.js';

/** What identifies a subscription. */
export type Subscription = Pick<Subscriber, 'owner' | 'name' | 'url'>;

export interface SubscribingParts extends Record<'subscribe', Operate> {
  /** Those that have not lapsed. */
  subscribers(): Subscriber[];
  findSubscriber(call: Call): Subscriber;
  hasLapsed(subscriber: Subscriber): boolean;
  newSubscriberId(): string;
  /** Refuses a URL that will not be notified. */
  vetUrl(url: string): void;
  /** In milliseconds, for the expiry that was asked for. */
  lifetime(expiry: number | undefined): number;
  /** Adds a subscription, or renews it. */
  register(subscription: Subscription, expires: number | null): Subscriber;
  /** Returns the id that it had. */
  unsubscribe(subscription: Subscription): string | undefined;
  /** The Subscriber object. */
  describeSubscriber(subscriber: Pick<Subscriber, 'id' | 'name' | 'url' | 'expires'>): Record<string, unknown>;
}

const USUAL_LIFETIME = 30 * DAY;
const LONGEST_LIFETIME = 365 * DAY;
const SAME = 'owner = ? AND name = ? AND url = ?';

export function subscribing(
  { store, clock, profile, limits }: MockContext,
  live: Parts,
  ledger: Ledger,
): SubscribingParts {
  const stored = ({ owner, name, url }: Subscription): Subscriber | undefined =>
    store.get<Subscriber>(`SELECT * FROM subscribers WHERE ${SAME}`, owner, name, url);

  return {
    subscribers: () =>
      store.all<Subscriber>('SELECT * FROM subscribers ORDER BY rowid').filter((each) => !live.hasLapsed(each)),

    findSubscriber({ pathId, client }) {
      const found = store.get<Subscriber>('SELECT * FROM subscribers WHERE id = ? AND owner = ?', pathId, client);
      if (found && !live.hasLapsed(found)) return found;
      return refuse('unknown-subscriber', `This client has no subscriber ${JSON.stringify(pathId)}.`);
    },

    hasLapsed: ({ expires }) => expires !== null && expires <= clock.now(),

    newSubscriberId: () => randomUUID(),

    vetUrl(text) {
      const url = URL.canParse(text) ? new URL(text) : undefined;
      if (url?.protocol !== 'https:') return refuse('bad-parameter', 'notifyUrl must be an absolute https URL.');
      if (url.username || url.password) refuse('bad-parameter', 'notifyUrl must not hold a user name or password.');
      if (live.mayNotify(url)) return;
      refuse(
        profile === 'prose' ? 'forbidden' : 'bad-parameter',
        `This mock notifies only loopback addresses. To allow ${url.hostname}, start it with --notify-host.`,
      );
    },

    lifetime: (expiry) => (expiry === undefined ? USUAL_LIFETIME : Math.min(expiry * SECOND, LONGEST_LIFETIME)),

    register: (subscription, expires) =>
      store.transaction(() => {
        // By the real time too, so that moving the clock forward and back loses no subscriber.
        store.run('DELETE FROM subscribers WHERE expires <= ?', Math.min(clock.now(), Date.now()));
        const { count = 0 } = store.get<{ count: number }>('SELECT count(*) AS count FROM subscribers') ?? {};
        if (count >= limits.subscribers && !stored(subscription)) {
          refuse('over-limit', `The limit of ${limits.subscribers} subscribers is reached.`);
        }
        const { owner, name, url } = subscription;
        const fresh = { ...subscription, joined: ledger.head, notified: ledger.head };
        const subscriber = { ...(stored(subscription) ?? { ...fresh, id: live.newSubscriberId() }), expires };
        store.run(
          'INSERT INTO subscribers VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET expires = excluded.expires',
          ...[subscriber.id, owner, name, url, expires, subscriber.joined, subscriber.notified],
        );
        return subscriber;
      }),

    unsubscribe(subscription) {
      const id = stored(subscription)?.id;
      if (id) store.run('DELETE FROM subscribers WHERE id = ?', id);
      return id;
    },

    describeSubscriber: ({ id, name, url, expires }) => ({
      id,
      name,
      url,
      ...(expires !== null && { expires: new Date(expires).toISOString() }),
    }),

    subscribe(call) {
      const subscription = {
        owner: call.client,
        name: live.required(call, 'subscriberName'),
        url: live.required(call, 'notifyUrl'),
      };
      if (`${subscription.name}${subscription.url}`.includes('\0'))
        refuse('bad-parameter', 'A parameter holds a NUL character.');
      const expiry = profile === 'prose' ? optionalInteger(live, call, 'expiry', 0) : undefined;
      if (expiry === 0) {
        const id = live.unsubscribe(subscription) ?? live.newSubscriberId();
        return live.json(live.describeSubscriber({ ...subscription, id, expires: clock.now() }), call);
      }
      live.vetUrl(subscription.url);
      const expires = profile === 'prose' ? clock.now() + live.lifetime(expiry) : null;
      return live.json(live.describeSubscriber(live.register(subscription, expires)), call);
    },
  };
}
