/** Subscribes to one event package, and waits for what a notifier owes. */
import { parseSeconds, type HeaderChanges } from '../../formats/sip/index.js';
import { SECOND } from '../../formats/time.js';
import {
  advanceClock,
  openSubscription,
  expect,
  fail,
  setUp,
  type Context,
  type Identity,
  type Notification,
  type Reply,
  type Subscription,
} from '../harness/index.js';

export interface EventPackage {
  event: string;
  mediaType: string;
}

/** No notifier may call an hour too brief (RFC 6665, 4.2.1.1). */
export const AN_HOUR = 3600;
/** The longest wait in real time for a subscription to expire, in seconds. */
const LONGEST_WAIT = 5;

export interface Started {
  subscription: Subscription;
  response: Reply;
}

export function grantedIn(response: Reply): number {
  const expires = expect(response).toHaveHeader('Expires');
  return parseSeconds(expires) ?? fail(`expected seconds in Expires, got "${expires}"`, response);
}

export class Subscriber {
  readonly event: string;
  private readonly mediaType: string;
  private readonly context: Context;

  constructor(context: Context, { event, mediaType }: EventPackage) {
    this.context = context;
    this.event = event;
    this.mediaType = mediaType;
  }

  /** A subscription that has sent nothing yet. */
  open(identity?: Identity): Promise<Subscription> {
    return openSubscription(this.context, { Event: this.event, Accept: this.mediaType, Expires: AN_HOUR }, identity);
  }

  /** Sends a first SUBSCRIBE, whatever comes of it. */
  async ask(fields: HeaderChanges = {}, body = '', identity?: Identity): Promise<Started> {
    const subscription = await this.open(identity);
    return { subscription, response: (await subscription.subscribe(fields, body)).reply };
  }

  /** A subscription that got a 2xx. */
  accepted(fields?: HeaderChanges): Promise<Started> {
    return setUp(`subscribe to ${this.event}`, async () => {
      const started = await this.ask(fields);
      expect(started.response).toHaveStatus('2xx');
      return started;
    });
  }

  /** A subscription that a NOTIFY has shown to be active. It may have been pending before. */
  async active(fields?: HeaderChanges): Promise<Started & { first: Notification }> {
    const started = await this.accepted(fields);
    return { ...started, first: await this.activation(started.subscription) };
  }

  /** As brief as the notifier allows. */
  async brief(): Promise<Started> {
    const started = await this.ask({ Expires: 2 });
    if (started.response.status >= 300)
      return this.active({ Expires: parseSeconds(started.response.header('Min-Expires')) ?? AN_HOUR });
    await this.activation(started.subscription);
    return started;
  }

  /** Lets a subscription's time run out: in real time if that is short, or else by the hook. */
  async outlast(response: Reply): Promise<void> {
    const { context } = this;
    const seconds = await setUp('learn when the subscription expires', () => grantedIn(response));
    if (seconds <= LONGEST_WAIT) await context.waitUntil(context.now() + (seconds + 1) * SECOND);
    // A notifier may allow for a refresh that is on its way.
    else await advanceClock(context, (seconds + 60) * SECOND);
  }

  /** Waits for a NOTIFY that `holds`, after the first `skipped`. */
  notified(
    subscription: Subscription,
    what: string,
    holds: (notification: Notification) => boolean = () => true,
    skipped = 0,
  ): Promise<Notification> {
    return this.context.eventually(what, () => {
      const later = subscription.notifications.slice(skipped);
      const last = later.at(-1)?.reply;
      const got = last ? `Subscription-State: ${last.header('Subscription-State') ?? '(none)'}` : 'none';
      const { trouble } = subscription.agent;
      return later.find(holds) ?? fail(`expected ${what}, got ${got}${trouble ? ` (${trouble})` : ''}`, last);
    });
  }

  /** Refreshes, and waits for the NOTIFY that follows. Whatever was sent before it has then arrived. */
  async refresh(subscription: Subscription, fields?: HeaderChanges): Promise<Reply> {
    const before = subscription.notifications.length;
    const { reply } = await subscription.subscribe(fields);
    expect(reply, 'the refresh').toHaveStatus('2xx');
    await this.notified(subscription, 'a NOTIFY after the refresh', ({ state }) => state !== 'terminated', before);
    return reply;
  }

  ended(subscription: Subscription, when: string): Promise<Notification> {
    return this.notified(
      subscription,
      `a NOTIFY with the state terminated ${when}`,
      ({ state }) => state === 'terminated',
    );
  }

  private activation(subscription: Subscription): Promise<Notification> {
    return setUp('get an active subscription', () =>
      this.notified(subscription, 'a NOTIFY with the state active', ({ state }) => state === 'active'),
    );
  }
}
