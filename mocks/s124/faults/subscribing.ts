/** Subscriptions, and who is sent what. */
import type { Variant } from '../../host/variant.js';
import { fault, judges, onDraft, onProperty, type Alter } from '../alterations.js';
import type { Subscription } from '../reference/model.js';

const endsSilently =
  (silent: 'consumer' | 'provider'): Alter =>
  (reference, live) => ({
    endSubscription: (subscription, by) =>
      by === silent ? live.deleteSubscription(subscription) : reference.endSubscription(subscription, by),
  });

const without = (key: string, operations: RegExp): Alter =>
  onDraft(operations, ({ properties }) => ({ properties: properties?.filter((each) => each.key !== key) }));

export const subscribingFaults: Variant[] = [
  fault(
    'only-first-subscriber-is-served',
    'R006.every-subscriber',
    'Treats subscribers as workers on one queue.',
    (reference) => ({
      recipients: (covering) => reference.recipients(covering).slice(0, 1),
    }),
  ),
  fault('every-session-is-served', 'R006.only-subscribers', 'Sends each warning to every session.', (_, live) => ({
    recipients: () => live.allSessions().map(({ id }) => id),
  })),
  fault(
    'bare-subscription-covers-nothing',
    'subscribe.everything',
    'Matches nothing to a subscription with no criteria.',
    (reference) => ({
      isCovered: (subscription, ...rest) =>
        Object.keys(subscription.filter).length > 0 && reference.isCovered(subscription, ...rest),
    }),
  ),
  fault(
    'subscription-to-one-brings-all',
    'subscribe.by-identifier',
    'Sends every warning to a subscriber of one.',
    judges('subscribe', 'id', () => true),
  ),
  fault(
    'subscription-to-one-brings-nothing',
    'subscribe.by-identifier',
    'Never sends anything to a subscriber of one warning.',
    judges('subscribe', 'id', () => false),
  ),
  fault(
    'cancellation-is-matched-by-itself',
    'subscribe.brings-cancellation',
    'Matches a cancellation by its own id and position only.',
    (reference) => ({
      isCovered: (subscription, entry) => reference.isCovered(subscription, entry, []),
    }),
  ),
  fault(
    'sub-group-brings-all',
    'subscribe.by-sub-group',
    'Sends every warning to a subscriber of a sub-group.',
    judges('subscribe', 'id', (entry, id, live) => !live.entryWithId(id) || entry.id === id),
  ),
  fault(
    'sub-group-brings-nothing',
    'subscribe.by-sub-group',
    "Compares a sub-group's id with those of warnings.",
    judges('subscribe', 'id', (entry, id) => entry.id === id),
  ),
  fault(
    'subscription-per-warning',
    'subscribe.one-for-many',
    'Adds a subscription of its own for each of the first warnings that a request covers.',
    (reference, live) => ({
      addSubscription(session, filter) {
        const covered = live.listed(filter).filter((entry) => live.isInForce(entry));
        for (const { id } of covered.slice(1, 3)) live.notify(reference.addSubscription(session, { id }), 'Created');
        return reference.addSubscription(session, filter);
      },
    }),
  ),
  fault(
    'subscriptions-are-comma-separated',
    'subscriptions.listed',
    'Separates the identifiers with commas.',
    onProperty('ids', ({ value }) => ({ value: value.replaceAll(';', ',') })),
  ),
  fault(
    'only-last-subscription-is-listed',
    'subscriptions.listed',
    'Lists the newest subscription only.',
    onProperty('ids', ({ value }) => ({ value: value.replace(/.*;/, '') })),
  ),
  fault('removing-one-removes-all', 'remove.one', 'Overlooks the identifier in a removal.', (reference) => ({
    removable: (session) => reference.removable(session),
  })),
  fault('removal-is-only-confirmed', 'remove.one', 'Confirms a removal, and keeps the subscription.', () => ({
    deleteSubscription: () => undefined,
  })),
  fault(
    'remove-all-removes-one',
    'remove.all',
    'Removes only the oldest subscription when no id is given.',
    (reference) => ({
      removable: (session, id) => reference.removable(session, id).slice(0, 1),
    }),
  ),
  fault(
    'removed-subscription-still-delivers',
    'remove.stops-delivery',
    'Takes a subscription off the list, but not off the dispatcher.',
    (reference) => {
      const removed: Subscription[] = [];
      return {
        endSubscription(subscription, by) {
          if (by === 'consumer') removed.push(subscription);
          reference.endSubscription(subscription, by);
        },
        allSubscriptions: () => [...reference.allSubscriptions(), ...removed],
      };
    },
  ),
  fault(
    'creation-is-not-notified',
    'notification.created',
    'Sends no notification of a new subscription.',
    (reference) => ({
      notify: (subscription, event) => (event === 'Created' ? undefined : reference.notify(subscription, event)),
    }),
  ),
  fault(
    'creation-has-no-event',
    'notification.created',
    'Leaves Event out of the notification of a new subscription.',
    without('Event', /Created/),
  ),
  fault(
    'removal-is-not-notified',
    'notification.removed',
    'Sends no notification of a removal.',
    endsSilently('consumer'),
  ),
  fault(
    'removal-has-no-event',
    'notification.removed',
    'Leaves Event out of the notification of a removal.',
    without('Event', /Removed/),
  ),
  fault(
    'remove-all-is-notified-once',
    'notification.removed',
    'Confirms only the first of several removals.',
    (reference, live) => ({
      removable(session, id) {
        const named = reference.removable(session, id);
        for (const each of named.slice(1)) live.deleteSubscription(each);
        return named.slice(0, 1);
      },
    }),
  ),
  fault(
    'provider-ends-subscription-silently',
    'notification.removed-by-provider',
    'Drops the subscription to an ended warning without a word.',
    endsSilently('provider'),
  ),
];
