/** The subscriptions that each session holds, and the notifications of their start and end. */
import { randomBytes } from 'node:crypto';
import { PropertyType, textProperty } from '../../../formats/s124/message.js';
import { clip } from '../../../formats/text.js';
import type { MockContext } from '../../host/definition.js';
import type { Catalogue } from './catalogue.js';
import type { LifeCycle } from './life-cycle.js';
import type { Filter, Session, Subscription } from './model.js';
import type { Queues } from './queues.js';
import { Refusal } from './refusal.js';
import type { Sessions } from './sessions.js';
import type { Time } from './time.js';

export class Subscriptions {
  constructor(
    private readonly context: MockContext,
    private readonly time: Time,
    private readonly sessions: Sessions,
    private readonly lifeCycle: LifeCycle,
    private readonly catalogue: Catalogue,
    private readonly queues: Queues,
  ) {}

  addSubscription(session: Session, filter: Filter): Subscription {
    if (this.subscriptionsOf(session).length >= this.context.limits.subscriptionsPerSession) {
      const limit = `A session can hold ${this.context.limits.subscriptionsPerSession} subscriptions.`;
      throw new Refusal('too-many-subscriptions', `${limit} Remove one first.`);
    }
    const id = randomBytes(8).toString('hex');
    this.context.store.run('INSERT INTO subscriptions VALUES (?, ?, ?)', id, session.id, JSON.stringify(filter));
    return { id, session: session.id, filter };
  }

  /** Those that a removal names: one, or with no id all of the session's. */
  removable(session: Session, id?: string): Subscription[] {
    const named = this.subscriptionsOf(session).filter((each) => id === undefined || each.id === id);
    if (id === undefined || named.length > 0) return named;
    throw new Refusal('unknown-subscription', `This session has no subscription "${clip(id, 80)}".`);
  }

  endSubscription(subscription: Subscription, _by: 'consumer' | 'provider'): void {
    this.context.store.transaction(() => {
      this.deleteSubscription(subscription);
      this.notify(subscription, 'Removed');
    });
  }

  deleteSubscription({ id }: Subscription): void {
    this.context.store.run('DELETE FROM subscriptions WHERE id = ?', id);
  }

  /** Ends those of them that are to a single warning which is no longer in force. */
  endObsolete(subscriptions: readonly Subscription[]): void {
    for (const subscription of subscriptions) {
      const entry = this.catalogue.entryWithId(subscription.filter.id ?? '');
      if (entry && !this.lifeCycle.isInForce(entry)) this.endSubscription(subscription, 'provider');
    }
  }

  subscriptionsOf({ id }: Session): Subscription[] {
    return this.#where('session = ?', id);
  }

  /** Those of every session that has not timed out. */
  allSubscriptions(): Subscription[] {
    return this.#where(
      'session IN (SELECT id FROM sessions WHERE used >= ?)',
      this.time.now() - this.sessions.sessionTimeoutMs(),
    );
  }

  notify({ id, session }: Subscription, event: 'Created' | 'Removed'): void {
    this.queues.send([session], 'downstream', {
      operation: `uploadSubscription${event}Notification`,
      properties: [
        textProperty('SubscriptionIdentifier', id),
        { type: PropertyType.Enumeration, key: 'Event', value: '1' },
      ],
    });
  }

  #where(condition: string, value: string | number): Subscription[] {
    return this.context.store
      .all<Record<keyof Subscription, string>>(`SELECT * FROM subscriptions WHERE ${condition} ORDER BY rowid`, value)
      .map(({ id, session, filter }) => ({ id, session, filter: JSON.parse(filter) as Filter }));
  }
}
