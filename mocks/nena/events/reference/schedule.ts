import { messageOf } from '../../../../formats/errors.js';
import { HOUR, SECOND } from '../../../../formats/time.js';
import type { Clock } from '../../../host/clock.js';
import type { GapFinder } from './gap-finder.js';
import type { Subscription, Topic } from './model.js';
import type { Notifying } from './notifying.js';
import type { Subscriptions } from './subscriptions.js';
import type { Topics } from './topics.js';

/**
 * Decides when each subscriber is next notified. Nothing is queued: a subscription remembers what it has heard, and is
 * told the rest one NOTIFY at a time, so a slow subscriber costs no memory and holds up nobody else.
 */
export class Schedule {
  private timer: NodeJS.Timeout | undefined;
  private soon: NodeJS.Immediate | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly subscriptions: Subscriptions,
    private readonly gapFinder: GapFinder,
    private readonly topics: Topics,
    private readonly notifying: Notifying,
  ) {}

  wake(): void {
    if (this.subscriptions.size > 0) this.soon ??= setImmediate(() => this.run());
  }

  /** Ends every subscription. Those that are still connected are told to subscribe anew. */
  stop(): void {
    const ended = [...this.subscriptions.values()];
    this.subscriptions.clear();
    for (const each of ended) if (each.link.isOpen) this.notifying.notify(each, undefined, 'deactivated');
    this.cancelTimers();
  }

  /** Does what is due now, and sets a timer for what comes next. */
  run(): void {
    this.cancelTimers();
    const now = this.clock.now();
    const topics = new Map<string, Topic[]>();
    let next = now + HOUR;
    for (const subscription of this.subscriptions.values()) {
      try {
        const { package: offered } = subscription;
        const current = topics.get(offered.event) ?? this.topics.topicsOf(offered);
        topics.set(offered.event, current);
        for (const time of this.advance(subscription, current, now)) if (time > now) next = Math.min(next, time);
      } catch (error) {
        process.emitWarning(`A SIP subscriber could not be notified: ${messageOf(error)}`);
      }
    }
    if (this.gapFinder.nextChange > now) next = Math.min(next, this.gapFinder.nextChange);
    if (this.subscriptions.size > 0) this.timer = setTimeout(() => this.run(), next - now).unref();
  }

  private cancelTimers(): void {
    clearTimeout(this.timer);
    clearImmediate(this.soon);
    this.soon = undefined;
  }

  /** Returns the times at which it may need attention again. */
  private advance(subscription: Subscription, current: readonly Topic[], now: number): number[] {
    const { notifying } = this;
    // Topics that have gone are forgotten, so a gap that comes back is reported again. If the clock was set back, times
    // that are now in the future are moved back with it.
    const told = new Map<string, number>();
    for (const { key } of current) {
      const time = subscription.told.get(key);
      if (time !== undefined) told.set(key, Math.min(time, now));
    }
    subscription.told = told;
    subscription.lastNotified = Math.min(subscription.lastNotified, now);
    subscription.expiresAt = Math.min(subscription.expiresAt, now + subscription.grantedSeconds * SECOND);

    if (notifying.hasExpired(subscription)) {
      notifying.end(subscription, 'timeout');
      return [];
    }
    const throttled = notifying.throttledUntil(subscription);
    const heartbeat = subscription.lastNotified + SECOND / (subscription.rates['min-rate'] ?? 0);
    if (subscription.unanswered === 0 && throttled <= now) {
      const [news] = notifying.news(subscription, current);
      if (news || heartbeat <= now) notifying.notify(subscription, news ?? current[0]);
    }
    const repeatAfter = this.topics.repeatAfter(subscription.package);
    return [subscription.expiresAt, throttled, heartbeat, ...[...told.values()].map((time) => time + repeatAfter)];
  }
}
