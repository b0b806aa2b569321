/** NOTIFY (RFC 6665 4.2.2). */
import { hostPort, newBranch, withHeaders, type SipRequest } from '../../../../formats/sip/index.js';
import { SECOND } from '../../../../formats/time.js';
import type { Clock } from '../../../host/clock.js';
import { contactOn, type Link } from './link.js';
import type { Subscription, Topic } from './model.js';
import type { Subscriptions } from './subscriptions.js';
import type { Topics } from './topics.js';
import type { Transport } from './transport.js';

const FATAL = new Set([404, 405, 408, 410, 416, 480, 481, 482, 483, 484, 485, 489, 501, 604]);
/** Only a subscriber that keeps refreshing and never answers gets this far. */
const MOST_UNANSWERED = 100;

function stateOf({ expiresAt, rates }: Subscription, now: number): string {
  const agreed = Object.entries(rates).map(([name, rate]) =>
    rate ? `;${name}=${rate.toFixed(10).replace(/\.?0+$/, '')}` : '',
  );
  return `active;expires=${Math.max(0, Math.ceil((expiresAt - now) / SECOND))}${agreed.join('')}`;
}

export class Notifying {
  /** `wake` has the schedule look again at what is due. */
  constructor(
    private readonly clock: Clock,
    private readonly subscriptions: Subscriptions,
    private readonly topics: Topics,
    private readonly transport: Transport,
    private readonly wake: () => void,
  ) {}

  /** Sends the NOTIFY that follows each accepted SUBSCRIBE. */
  confirm(subscription: Subscription): void {
    if (subscription.grantedSeconds === 0) return this.end(subscription, 'timeout');
    subscription.told.clear();
    this.notify(subscription, this.topics.topicsOf(subscription.package)[0]);
    this.wake();
  }

  hasExpired({ expiresAt }: Subscription): boolean {
    return expiresAt <= this.clock.now();
  }

  /** Forgets a subscription, and sends its final NOTIFY. */
  end(subscription: Subscription, reason: string): void {
    this.subscriptions.forget(subscription);
    this.notify(subscription, this.topics.topicsOf(subscription.package)[0], reason);
  }

  /** Those of the current topics that it has yet to hear, or should hear again. */
  news({ told, package: offered }: Subscription, current: readonly Topic[]): Topic[] {
    const stale = this.clock.now() - this.topics.repeatAfter(offered);
    return current.filter(({ key }) => (told.get(key) ?? -Infinity) <= stale);
  }

  /** The earliest time of the next NOTIFY that no SUBSCRIBE asked for. */
  throttledUntil({ lastNotified, rates }: Subscription): number {
    return lastNotified + SECOND / (rates['max-rate'] ?? Infinity);
  }

  /** With a `reason`, it is the final one. With no topic, it has no body. */
  notify(subscription: Subscription, topic?: Topic, reason?: string): void {
    if (subscription.unanswered >= MOST_UNANSWERED) return this.subscriptions.forget(subscription);
    subscription.lastNotified = this.clock.now();
    if (topic) subscription.told.set(topic.key, this.clock.now());
    subscription.unanswered++;
    void this.#deliver(subscription, topic, reason)
      .catch(() => undefined)
      .then((status) => {
        subscription.unanswered--;
        if (this.givesUp(status)) this.subscriptions.forget(subscription);
        this.wake();
      });
  }

  /** The subscriber's own connection while that is open, or else one to its Contact. */
  linkTo(subscription: Subscription): Link | undefined {
    return subscription.link.isOpen ? subscription.link : this.transport.dial(subscription);
  }

  notifyRequest(subscription: Subscription, link: Link, topic?: Topic, reason?: string): SipRequest {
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
        'Subscription-State': reason ? `terminated;reason=${reason}` : stateOf(subscription, this.clock.now()),
        'Content-Type': topic && offered.mediaType,
      },
    );
  }

  /** Whether this outcome of a NOTIFY removes the subscription. Undefined: it could not be delivered. */
  givesUp(status: number | undefined): boolean {
    return status === undefined || FATAL.has(status);
  }

  /** A NOTIFY that was lost with its connection is sent once more, to the Contact. */
  async #deliver(
    subscription: Subscription,
    topic?: Topic,
    reason?: string,
    retry = subscription.link.isOpen,
  ): Promise<number | undefined> {
    const link = this.linkTo(subscription);
    if (!link) return undefined;
    const request = this.notifyRequest(subscription, link, topic, reason);
    const outcome = link.outcomeOf(request);
    this.transport.send(request, link, subscription);
    const status = await outcome;
    return status === undefined && retry && this.subscriptions.isCurrent(subscription)
      ? this.#deliver(subscription, topic, reason, false)
      : status;
  }
}
