/** NOTIFY (RFC 6665 4.2.2). */
import { hostPort, newBranch, withHeaders, type SipRequest } from '../../../../formats/sip/index.js';
import { SECOND } from '../../../../formats/time.js';
import type { Parts } from '../../parts.js';
import type { Link } from './link.js';
import type { Subscription, Topic } from './model.js';
import type { Schedule } from './schedule.js';
import { contactOn } from './subscribing.js';
import type { Switchboard } from './transport.js';

export interface SipNotifyingParts {
  /** Sends the NOTIFY that follows each accepted SUBSCRIBE. */
  sipConfirm(subscription: Subscription): void;
  sipHasExpired(subscription: Subscription): boolean;
  /** Forgets a subscription, and sends its final NOTIFY. */
  sipEnd(subscription: Subscription, reason: string): void;
  /** Those of the current topics that it has yet to hear, or should hear again. */
  sipNews(subscription: Subscription, current: readonly Topic[]): Topic[];
  /** The earliest time of the next NOTIFY that no SUBSCRIBE asked for. */
  sipThrottledUntil(subscription: Subscription): number;
  /** With a `reason`, it is the final one. With no topic, it has no body. */
  sipNotify(subscription: Subscription, topic?: Topic, reason?: string): void;
  /** The subscriber's own connection while that is open, or else one to its Contact. */
  sipLinkTo(subscription: Subscription): Link | undefined;
  sipDial(subscription: Subscription): Link | undefined;
  sipNotifyRequest(subscription: Subscription, link: Link, topic?: Topic, reason?: string): SipRequest;
  /** Whether this outcome of a NOTIFY removes the subscription. Undefined: it could not be delivered. */
  sipGivesUp(status: number | undefined): boolean;
}

const FATAL = new Set([404, 405, 408, 410, 416, 480, 481, 482, 483, 484, 485, 489, 501, 604]);
/** Only a subscriber that keeps refreshing and never answers gets this far. */
const MOST_UNANSWERED = 100;

function stateOf({ expiresAt, rates }: Subscription, now: number): string {
  const agreed = Object.entries(rates).map(([name, rate]) =>
    rate ? `;${name}=${rate.toFixed(10).replace(/\.?0+$/, '')}` : '',
  );
  return `active;expires=${Math.max(0, Math.ceil((expiresAt - now) / SECOND))}${agreed.join('')}`;
}

export function sipNotifying(live: Parts, schedule: Schedule, switchboard: Switchboard): SipNotifyingParts {
  const { clock } = schedule;

  /** A NOTIFY that was lost with its connection is sent once more, to the Contact. */
  async function deliver(
    subscription: Subscription,
    topic?: Topic,
    reason?: string,
    retry = subscription.link.isOpen,
  ): Promise<number | undefined> {
    const link = live.sipLinkTo(subscription);
    if (!link) return undefined;
    const request = live.sipNotifyRequest(subscription, link, topic, reason);
    const outcome = link.outcomeOf(request);
    live.sipSend(request, link, subscription);
    const status = await outcome;
    return status === undefined && retry && schedule.holds(subscription)
      ? deliver(subscription, topic, reason, false)
      : status;
  }

  return {
    sipConfirm(subscription) {
      if (subscription.grantedSeconds === 0) return live.sipEnd(subscription, 'timeout');
      subscription.told.clear();
      live.sipNotify(subscription, live.sipTopics(subscription.package)[0]);
      schedule.wake();
    },

    sipHasExpired: ({ expiresAt }) => expiresAt <= clock.now(),

    sipEnd(subscription, reason) {
      schedule.forget(subscription);
      live.sipNotify(subscription, live.sipTopics(subscription.package)[0], reason);
    },

    sipNews({ told, package: offered }, current) {
      const stale = clock.now() - live.sipRepeatAfter(offered);
      return current.filter(({ key }) => (told.get(key) ?? -Infinity) <= stale);
    },

    sipThrottledUntil: ({ lastNotified, rates }) => lastNotified + SECOND / (rates['max-rate'] ?? Infinity),

    sipNotify(subscription, topic, reason) {
      if (subscription.unanswered >= MOST_UNANSWERED) return schedule.forget(subscription);
      subscription.lastNotified = clock.now();
      if (topic) subscription.told.set(topic.key, clock.now());
      subscription.unanswered++;
      void deliver(subscription, topic, reason)
        .catch(() => undefined)
        .then((status) => {
          subscription.unanswered--;
          if (live.sipGivesUp(status)) schedule.forget(subscription);
          schedule.wake();
        });
    },

    sipLinkTo: (subscription) => (subscription.link.isOpen ? subscription.link : live.sipDial(subscription)),

    sipDial: (subscription) => switchboard.dial(subscription),

    sipNotifyRequest(subscription, link, topic, reason) {
      const { package: offered, eventId, target, routes } = subscription;
      const { host, port } = link.options.own;
      return withHeaders<SipRequest>(
        { method: 'NOTIFY', uri: target, headers: [], body: topic ? JSON.stringify(topic.body()) : '' },
        {
          Via: `SIP/2.0/${link.secure ? 'TLS' : 'TCP'} ${hostPort(host, port)};branch=${newBranch()}`,
          'Max-Forwards': 70,
          Route: routes.join(', ') || undefined,
          From: subscription.local,
          To: subscription.remote,
          'Call-ID': subscription.callId,
          CSeq: `${++subscription.localCSeq} NOTIFY`,
          Contact: contactOn(link),
          Event: eventId === undefined ? offered.event : `${offered.event};id=${eventId}`,
          'Subscription-State': reason ? `terminated;reason=${reason}` : stateOf(subscription, clock.now()),
          'Content-Type': topic && offered.mediaType,
        },
      );
    },

    sipGivesUp: (status) => status === undefined || FATAL.has(status),
  };
}
