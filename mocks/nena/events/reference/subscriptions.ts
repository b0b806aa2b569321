import type { Subscription } from './model.js';

/** The current subscriptions, by key. */
export class Subscriptions extends Map<string, Subscription> {
  /** False once it has ended, even if a new one has the same key. */
  isCurrent(subscription: Subscription): boolean {
    return this.get(subscription.key) === subscription;
  }

  forget(subscription: Subscription): void {
    if (this.isCurrent(subscription)) this.delete(subscription.key);
  }
}
