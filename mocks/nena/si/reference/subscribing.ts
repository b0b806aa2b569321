import { randomUUID } from 'node:crypto';
import { DAY, SECOND } from '../../../../formats/time.js';
import type { MockContext } from '../../../host/definition.js';
import type { Ledger } from '../../core/ledger.js';
import type { Outbound } from '../../core/outbound.js';
import type { Call, Subscriber } from './model.js';
import type { Parameters } from './parameters.js';
import { refuse } from './refusal.js';
import type { Replies } from './replies.js';

/** What identifies a subscription. */
export type Subscription = Pick<Subscriber, 'owner' | 'name' | 'url'>;

const USUAL_LIFETIME = 30 * DAY;
const LONGEST_LIFETIME = 365 * DAY;
const SAME = 'owner = ? AND name = ? AND url = ?';

export class Subscribing {
  constructor(
    private readonly context: MockContext,
    private readonly ledger: Ledger,
    private readonly outbound: Outbound,
    private readonly parameters: Parameters,
    private readonly replies: Replies,
  ) {}

  /** Those that have not lapsed. */
  subscribers(): Subscriber[] {
    return this.context.store
      .all<Subscriber>('SELECT * FROM subscribers ORDER BY rowid')
      .filter((each) => !this.hasLapsed(each));
  }

  findSubscriber({ pathId, client }: Call): Subscriber {
    const found = this.context.store.get<Subscriber>(
      'SELECT * FROM subscribers WHERE id = ? AND owner = ?',
      pathId,
      client,
    );
    if (found && !this.hasLapsed(found)) return found;
    return refuse('unknown-subscriber', `This client has no subscriber ${JSON.stringify(pathId)}.`);
  }

  hasLapsed({ expires }: Subscriber): boolean {
    return expires !== null && expires <= this.context.clock.now();
  }

  newSubscriberId(): string {
    return randomUUID();
  }

  /** Refuses a URL that will not be notified. */
  vetUrl(text: string): void {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (url?.protocol !== 'https:') return refuse('bad-parameter', 'notifyUrl must be an absolute https URL.');
    if (url.username || url.password) refuse('bad-parameter', 'notifyUrl must not hold a user name or password.');
    if (this.outbound.mayNotify(url)) return;
    refuse(
      this.context.profile === 'prose' ? 'forbidden' : 'bad-parameter',
      `This mock notifies only loopback addresses. To allow ${url.hostname}, start it with --notify-host.`,
    );
  }

  /** In milliseconds, for the expiry that was asked for. */
  lifetime(expiry: number | undefined): number {
    return expiry === undefined ? USUAL_LIFETIME : Math.min(expiry * SECOND, LONGEST_LIFETIME);
  }

  /** Adds a subscription, or renews it. */
  register(subscription: Subscription, expires: number | null): Subscriber {
    return this.context.store.transaction(() => {
      // By the real time too, so that moving the clock forward and back loses no subscriber.
      this.context.store.run(
        'DELETE FROM subscribers WHERE expires <= ?',
        Math.min(this.context.clock.now(), Date.now()),
      );
      const { count = 0 } =
        this.context.store.get<{ count: number }>('SELECT count(*) AS count FROM subscribers') ?? {};
      if (count >= this.context.limits.subscribers && !this.#stored(subscription)) {
        refuse('over-limit', `The limit of ${this.context.limits.subscribers} subscribers is reached.`);
      }
      const { owner, name, url } = subscription;
      const fresh = { ...subscription, joined: this.ledger.head, notified: this.ledger.head };
      const subscriber = { ...(this.#stored(subscription) ?? { ...fresh, id: this.newSubscriberId() }), expires };
      this.context.store.run(
        'INSERT INTO subscribers VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET expires = excluded.expires',
        ...[subscriber.id, owner, name, url, expires, subscriber.joined, subscriber.notified],
      );
      return subscriber;
    });
  }

  /** Returns the id that it had. */
  unsubscribe(subscription: Subscription): string | undefined {
    const id = this.#stored(subscription)?.id;
    if (id) this.context.store.run('DELETE FROM subscribers WHERE id = ?', id);
    return id;
  }

  /** The Subscriber object. */
  describeSubscriber({
    id,
    name,
    url,
    expires,
  }: Pick<Subscriber, 'id' | 'name' | 'url' | 'expires'>): Record<string, unknown> {
    return {
      id,
      name,
      url,
      ...(expires !== null && { expires: new Date(expires).toISOString() }),
    };
  }

  subscribe(call: Call): Response {
    const subscription = {
      owner: call.client,
      name: this.parameters.required(call, 'subscriberName'),
      url: this.parameters.required(call, 'notifyUrl'),
    };
    if (`${subscription.name}${subscription.url}`.includes('\0'))
      refuse('bad-parameter', 'A parameter holds a NUL character.');
    const expiry = this.context.profile === 'prose' ? this.parameters.optionalInteger(call, 'expiry', 0) : undefined;
    if (expiry === 0) {
      const id = this.unsubscribe(subscription) ?? this.newSubscriberId();
      return this.replies.json(
        this.describeSubscriber({ ...subscription, id, expires: this.context.clock.now() }),
        call,
      );
    }
    this.vetUrl(subscription.url);
    const expires = this.context.profile === 'prose' ? this.context.clock.now() + this.lifetime(expiry) : null;
    return this.replies.json(this.describeSubscriber(this.register(subscription, expires)), call);
  }

  #stored({ owner, name, url }: Subscription): Subscriber | undefined {
    return this.context.store.get<Subscriber>(`SELECT * FROM subscribers WHERE ${SAME}`, owner, name, url);
  }
}
