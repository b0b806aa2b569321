import { messageOf } from '../../../../formats/errors.js';
import { HOUR, SECOND } from '../../../../formats/time.js';
import type { Clock } from '../../../host/clock.js';
import type { Parts } from '../../parts.js';
import type { Subscription, Topic } from './model.js';

/**
 * Decides when each subscriber is next notified. Nothing is queued: a subscription remembers what it has heard, and is
 * told the rest one NOTIFY at a time, so a slow subscriber costs no memory and holds up nobody else.
 */
export class Schedule {
  readonly subscriptions = new Map<string, Subscription>();
  private timer: NodeJS.Timeout | undefined;
  private soon: NodeJS.Immediate | undefined;

  /** `nextChange` is when the topics may change with no upload. */
  constructor(
    readonly clock: Clock,
    private readonly live: Parts,
    private readonly nextChange: () => number,
  ) {}

  holds(subscription: Subscription): boolean {
    return this.subscriptions.get(subscription.key) === subscription;
  }

  forget(subscription: Subscription): void {
    if (this.holds(subscription)) this.subscriptions.delete(subscription.key);
  }

  wake(): void {
    if (this.subscriptions.size > 0) this.soon ??= setImmediate(() => this.run());
  }

  /** Ends every subscription. Those that are still connected are told to subscribe anew. */
  stop(): void {
    const ended = [...this.subscriptions.values()];
    this.subscriptions.clear();
    for (const each of ended) if (each.link.isOpen) this.live.sipNotify(each, undefined, 'deactivated');
    this.rest();
  }

  /** Does what is due now, and sets a timer for what comes next. */
  run(): void {
    this.rest();
    const now = this.clock.now();
    const topics = new Map<string, Topic[]>();
    let next = now + HOUR;
    for (const subscription of this.subscriptions.values()) {
      try {
        const { package: offered } = subscription;
        const current = topics.get(offered.event) ?? this.live.sipTopics(offered);
        topics.set(offered.event, current);
        for (const time of this.advance(subscription, current, now)) if (time > now) next = Math.min(next, time);
      } catch (error) {
        process.emitWarning(`A SIP subscriber could not be notified: ${messageOf(error)}`);
      }
    }
    if (this.nextChange() > now) next = Math.min(next, this.nextChange());
    if (this.subscriptions.size > 0) this.timer = setTimeout(() => this.run(), next - now).unref();
  }

  private rest(): void {
    clearTimeout(this.timer);
    clearImmediate(this.soon);
    this.soon = undefined;
  }

  /** Returns the times at which it may need attention again. */
  private advance(subscription: Subscription, current: readonly Topic[], now: number): number[] {
    const { live } = this;
    // What was mended is news if it comes back. And when the clock goes back, nothing may stay dated ahead of it.
    const told = new Map<string, number>();
    for (const { key } of current) {
      const time = subscription.told.get(key);
      if (time !== undefined) told.set(key, Math.min(time, now));
    }
    subscription.told = told;
    subscription.lastNotified = Math.min(subscription.lastNotified, now);
    subscription.expiresAt = Math.min(subscription.expiresAt, now + subscription.grantedSeconds * SECOND);

    if (live.sipHasExpired(subscription)) {
      live.sipEnd(subscription, 'timeout');
      return [];
    }
    const throttled = live.sipThrottledUntil(subscription);
    const heartbeat = subscription.lastNotified + SECOND / (subscription.rates['min-rate'] ?? 0);
    if (subscription.unanswered === 0 && throttled <= now) {
      const [news] = live.sipNews(subscription, current);
      if (news || heartbeat <= now) live.sipNotify(subscription, news ?? current[0]);
    }
    const repeatAfter = live.sipRepeatAfter(subscription.package);
    return [subscription.expiresAt, throttled, heartbeat, ...[...told.values()].map((time) => time + repeatAfter)];
  }
}
