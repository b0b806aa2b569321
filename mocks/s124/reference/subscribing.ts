/** The Subscribe interface, design 6.7. */
import { randomBytes } from 'node:crypto';
import { propertyOf, textProperty, type Message } from '../../../formats/s124/message.js';
import { clip } from '../../../formats/text.js';
import type { MockContext } from '../../host/definition.js';
import { status } from '../../host/responses.js';
import { unknownIdentifier } from './getting.js';
import { dispatch } from './messages.js';
import type { Call, Filter, Session, Subscription } from './model.js';
import type { Parts } from '../parts.js';
import { Refusal } from './refusal.js';

export interface SubscribingParts {
  subscribe(call: Call): Response;
  startSubscription(request: Message, session: Session, pathId?: string): Response;
  removeSubscription(request: Message, session: Session, pathId?: string): Response;
  listSubscriptions(request: Message, session: Session): Response;
  addSubscription(session: Session, filter: Filter): Subscription;
  /** Those that a removal names: one, or with no id all of the session's. */
  removable(session: Session, id?: string): Subscription[];
  endSubscription(subscription: Subscription, by: 'consumer' | 'provider'): void;
  deleteSubscription(subscription: Subscription): void;
  /** Ends those of them that are to a single warning which is no longer in force. */
  endSpent(subscriptions: readonly Subscription[]): void;
  subscriptionsOf(session: Session): Subscription[];
  /** Those of every session that has not timed out. */
  allSubscriptions(): Subscription[];
}

export function subscribing({ store, limits }: MockContext, live: Parts): SubscribingParts {
  const where = (condition: string, value: string | number): Subscription[] =>
    store
      .all<Record<keyof Subscription, string>>(`SELECT * FROM subscriptions WHERE ${condition} ORDER BY rowid`, value)
      .map(({ id, session, filter }) => ({ id, session, filter: JSON.parse(filter) as Filter }));

  /** Turns a dataset's own name for itself into the service's. */
  const knownId = (id: string): string => {
    const entry = live.entries().find((each) => live.answersTo(each, id));
    if (!entry) throw unknownIdentifier(id);
    return live.subGroupsOf(entry).some((group) => group.id === id) ? id : entry.id;
  };

  return {
    subscribe(call) {
      const session = live.requiredSession(call);
      const acknowledged = (operation: SubscribingParts['startSubscription']) => (request: Message) =>
        store.transaction(() => {
          const reply = operation(request, session, call.pathId);
          live.acknowledge(session, request);
          return reply;
        });
      return dispatch(live, call, {
        startSubscription: acknowledged(live.startSubscription),
        removeSubscription: acknowledged(live.removeSubscription),
        getSubscriptionList: acknowledged(live.listSubscriptions),
      });
    },

    startSubscription(request, session, pathId) {
      const { id = pathId, ...criteria } = live.readFilter(request, 'subscribe');
      const subscription = live.addSubscription(
        session,
        id === undefined ? criteria : { ...criteria, id: knownId(id) },
      );
      live.notify(subscription, 'Created');
      return status(200);
    },

    removeSubscription(request, session, pathId) {
      const id = propertyOf(request, 'SubscriptionIdentifier')?.value || pathId;
      for (const subscription of live.removable(session, id)) live.endSubscription(subscription, 'consumer');
      return status(200);
    },

    listSubscriptions(request, session) {
      live.endSpent(live.subscriptionsOf(session));
      const ids = live.subscriptionsOf(session).map(({ id }) => id);
      return live.reply(request, { properties: [textProperty('ids', ids.join(';'))] });
    },

    addSubscription(session, filter) {
      if (live.subscriptionsOf(session).length >= limits.subscriptionsPerSession) {
        const limit = `A session can hold ${limits.subscriptionsPerSession} subscriptions.`;
        throw new Refusal('too-many-subscriptions', `${limit} Remove one first.`);
      }
      const id = randomBytes(8).toString('hex');
      store.run('INSERT INTO subscriptions VALUES (?, ?, ?)', id, session.id, JSON.stringify(filter));
      return { id, session: session.id, filter };
    },

    removable(session, id) {
      const named = live.subscriptionsOf(session).filter((each) => id === undefined || each.id === id);
      if (id === undefined || named.length > 0) return named;
      throw new Refusal('unknown-subscription', `This session has no subscription "${clip(id, 80)}".`);
    },

    endSubscription(subscription) {
      store.transaction(() => {
        live.deleteSubscription(subscription);
        live.notify(subscription, 'Removed');
      });
    },

    deleteSubscription: ({ id }) => void store.run('DELETE FROM subscriptions WHERE id = ?', id),

    endSpent(subscriptions) {
      for (const subscription of subscriptions) {
        const entry = live.entryWithId(subscription.filter.id ?? '');
        if (entry && !live.isInForce(entry)) live.endSubscription(subscription, 'provider');
      }
    },

    subscriptionsOf: ({ id }) => where('session = ?', id),
    allSubscriptions: () =>
      where('session IN (SELECT id FROM sessions WHERE used >= ?)', live.now() - live.sessionTimeoutMs()),
  };
}
