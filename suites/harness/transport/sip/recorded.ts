/** Keeps each SIP subscription on the clean-up record, so that `clean` can end its dialog. */
import type { HeaderChanges } from '../../../../formats/sip/index.js';
import { CannotRemove } from '../../cleanup.js';
import type { Context } from '../../context.js';
import type { Effect } from '../../effects.js';
import { defineRemover } from '../../removers.js';
import type { Identity } from '../../target.js';
import { Subscription, type SavedSubscription } from './subscription.js';

export const SIP_SUBSCRIPTIONS: Effect = {
  id: 'sip-subscriptions',
  does: 'subscribe to SIP events',
  trace: 'a subscription whose answer never reaches us can only expire, after the time that the target granted',
};

interface Ending extends SavedSubscription {
  /** The name of the account that subscribed, unless the main identity did. */
  account?: string;
  /** How often `clean` has tried. */
  tries?: number;
}

/** A CSeq may skip numbers (RFC 3261, 12.2.2), so the record need not follow each request. No check sends this many. */
const SEQUENCE_STEP = 10_000;

const subscriptionRemover = defineRemover<Ending>({
  kind: 'sip-subscription',
  independent: true,
  async remove(context, ending, update) {
    if (ending.isUnanswered) throw new CannotRemove('its answer never came: if the target made it, it can only expire');
    if (!ending.dialog) return;
    const { account } = ending;
    const identity = account === undefined ? context.target : context.target.accounts[account];
    if (!identity) throw new Error(`needs the account that subscribed: set accounts.${account}`);
    const tries = (ending.tries ?? 0) + 1;
    update({ ...ending, tries });
    const subscription = Subscription.resume(await context.sipAgent(identity), ending, tries * SEQUENCE_STEP);
    await subscription.end().finally(() => subscription.abandon());
  },
});

/** A SIP subscription that has yet to be started, on a connection of its own. It is ended at clean-up. */
export async function openSubscription(
  context: Context,
  fields: HeaderChanges,
  identity: Identity = context.target,
): Promise<Subscription> {
  // A subscription changes no data, so a read-only run may make one.
  if (!context.readOnly) context.causes(SIP_SUBSCRIPTIONS);
  const name = context.unique();
  const subscription = new Subscription(await context.sipAgent(identity), name, fields);
  const account = Object.entries(context.target.accounts).find(([, each]) => each === identity)?.[0];
  context.cleanup.add(`the connection of ${name}`, () => subscription.abandon());
  const ending = { ...subscription.saved, account };
  const entry = context.cleanup.record(`the subscription of ${name}`, subscriptionRemover, ending, () =>
    subscription.end(),
  );
  subscription.onChange = (saved) => (saved ? entry.update({ ...saved, account }) : entry.forget());
  return subscription;
}
