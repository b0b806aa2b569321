import { setInterval as every } from 'node:timers/promises';
import { propertyOf, textProperty, type Property } from '../../../formats/s124/message.js';
import {
  anyOf,
  defineRemover,
  expect,
  fail,
  quietly,
  setUp,
  statusMatches,
  type Client,
  type Context,
  type Reply,
} from '../../harness/index.js';
import { Channel } from './channel.js';
import { SESSIONS } from './effects.js';
import { acknowledgement, areaName } from './properties.js';
import { contentOf, Service, type Received } from './service.js';
import type { TestWarning } from './warnings.js';

export const CREATED = 'uploadSubscriptionCreatedNotification';
export const REMOVED = 'uploadSubscriptionRemovedNotification';

export const isTrue = (property: Property | undefined): boolean => ['true', '1'].includes(property?.value ?? '');
export const subscriptionIn = (message: Received): string | undefined =>
  propertyOf(message, 'SubscriptionIdentifier')?.value;

/** Knows a delivery by the marker in its text, so that a defect in the dataset fails only the check for it. */
export const carries =
  (warning: TestWarning) =>
  (message: Received): boolean =>
    message.datasets.some((dataset) => dataset.text.includes(warning.marker));

const subscribePath = (id: string | undefined): string => (id ? `subscribe/${encodeURIComponent(id)}/` : 'subscribe/');

interface Subscribed {
  id: string;
  /** It was made by `accounts.second`. */
  isSecond: boolean;
}

/**
 * A session's cookie is a secret, so it is not written down, and what belongs to the session goes when that times out.
 * But a subscription may belong to the caller instead. A new session then lists it, and can remove it.
 */
const subscriptionRemover = defineRemover<Subscribed>({
  kind: 's124-subscription',
  independent: true,
  async remove(context, { id, isSecond }) {
    const { http } = context;
    const consumer = new Consumer(context, isSecond ? context.account('second', 'its owner') : http.as(http.identity));
    expect(await consumer.createSession(), 'starting a session').toHaveStatus('2xx');
    if ((await consumer.subscriptions()).includes(id))
      expect(await consumer.removeSubscription(id)).toHaveStatus('2xx');
  },
});

/** A well-behaved consumer with a session of its own. It acknowledges when asked, and leaves nothing behind. */
export class Consumer {
  readonly service: Service;
  readonly downstream: Channel;
  readonly acknowledgements: Channel;
  /** The target's answer to each acknowledgement that it asked for. */
  readonly acknowledged = new Map<Received, Reply>();
  private readonly context: Context;
  private readonly known = new Set<string>();
  private readonly stopping = new AbortController();
  private heartbeat: Promise<void> | undefined;

  constructor(context: Context, http: Client) {
    this.context = context;
    this.service = new Service(context, http);
    this.acknowledgements = new Channel(context, http, 'cack/');
    this.downstream = new Channel(context, http, 'downstream/', async (message) => {
      if (isTrue(propertyOf(message, 'AckRequest'))) this.acknowledged.set(message, await this.acknowledge(message));
    });
  }

  /** The cookies as a header, to use after the target has told us to forget them. */
  get cookieHeader(): string {
    return this.service.http.cookies.getCookieStringSync(this.service.http.resolve('subscribe/').href);
  }

  createSession(): Promise<Reply> {
    this.context.causes(SESSIONS);
    return this.logIn();
  }

  /** For a session in which nothing is subscribed to, and which others therefore cannot notice. */
  async logIn(): Promise<Reply> {
    const reply = await this.keepAlive();
    if (statusMatches(reply.status, '2xx')) this.context.cleanup.add('a session', () => this.leave());
    return reply;
  }

  async keepAlive(): Promise<Reply> {
    const { http } = this.service;
    const reply = await http.send({ url: 'session/', writes: true });
    // A browser would keep a cookie with no Path for session/ alone, but the design has it sent to every interface.
    const session = http.resolve('session/').href;
    for (const header of reply.cookies.filter((each) => !/;\s*path\s*=/i.test(each))) {
      http.cookies.setCookieSync(`${header}; Max-Age=0`, session, { ignoreError: true });
      http.cookies.setCookieSync(`${header}; Path=${http.resolve('').pathname}`, session, { ignoreError: true });
    }
    return reply;
  }

  /** Keeps a short-lived session from timing out while the check waits for something else. */
  keepAliveEvery(ms: number): void {
    const beat = async (): Promise<void> => {
      const beats = every(ms, undefined, { signal: this.stopping.signal });
      while (!(await beats.next()).done) await this.keepAlive();
    };
    // It ends by being aborted. If the target fails instead, the check's own next request shows that.
    this.heartbeat = beat().catch(() => undefined);
  }

  /** Stops all that goes on by itself: open polls, and keeping alive. */
  async fallSilent(): Promise<void> {
    this.downstream.close();
    this.acknowledgements.close();
    this.stopping.abort();
    await this.heartbeat;
  }

  async endSession(): Promise<Reply> {
    await this.fallSilent();
    return this.service.http.send({ method: 'DELETE', url: 'session/' });
  }

  acknowledge({ id = '' }: Pick<Received, 'id'>, type?: number): Promise<Reply> {
    return this.service.call('pack/', 'sendACK', acknowledgement(id, this.context.now(), type));
  }

  /** An identifier goes both into the path and into the message. */
  startSubscription(...properties: Property[]): Promise<Reply> {
    const id = propertyOf({ properties }, 'S124Identifier')?.value;
    this.context.causes(SESSIONS);
    return this.service.call(subscribePath(id), 'startSubscription', properties);
  }

  /** Subscribes, and returns the identifier: from the notification, or failing that from the list. */
  async subscribe(...properties: Property[]): Promise<string> {
    expect(await this.startSubscription(...properties), 'subscribing').toHaveStatus('2xx');
    const isNew = (id: string | undefined): id is string => !!id && !this.known.has(id);
    const notified = (message: Received): boolean => message.operation === CREATED && isNew(subscriptionIn(message));
    const id = await setUp("learn the subscription's identifier", () =>
      anyOf(
        async () => subscriptionIn(await this.downstream.expect('notification', 'the notification', notified)),
        async () => expect((await this.subscriptions()).findLast(isNew), 'a new identifier').toBePresent(),
      ),
    );
    return this.adopt(id ?? '');
  }

  /** A subscription that covers no warning. A target may refuse the name, and then there is none. */
  subscribeToNothing(): Promise<string | undefined> {
    return quietly(() => this.subscribe(areaName(this.context.unique())));
  }

  /** Has a subscription removed at the end. */
  adopt(id: string): string {
    if (!id || this.known.has(id)) return id;
    const { context, service } = this;
    const data = { id, isSecond: service.http.identity === context.target.accounts.second };
    const remove = (): Promise<unknown> => this.fallSilent().then(() => quietly(() => this.removeSubscription(id)));
    this.known.add(id);
    context.cleanup.record(`the subscription ${id}`, subscriptionRemover, data, remove);
    return id;
  }

  /** With no identifier it removes all, so first make sure that `ownsEveryListed`. */
  async removeSubscription(id?: string): Promise<Reply> {
    const properties = id === undefined ? [] : [textProperty('SubscriptionIdentifier', id)];
    return this.service.call(subscribePath(id), 'removeSubscription', properties);
  }

  listSubscriptions(): Promise<Reply> {
    return this.service.call('subscribe/', 'getSubscriptionList');
  }

  /** The example calls the property `ids`; the prose gives it no name. */
  async subscriptions(): Promise<string[]> {
    const properties = (await contentOf(await this.listSubscriptions()))?.properties ?? [];
    const ids = propertyOf({ properties }, 'ids') ?? (properties.length === 1 ? properties[0] : undefined);
    return (ids?.value ?? '')
      .split(';')
      .map((id) => id.trim())
      .filter(Boolean);
  }

  async ownsEveryListed(): Promise<boolean> {
    return (await this.subscriptions()).every((id) => this.known.has(id));
  }

  delivery(warning: TestWarning): Promise<Received> {
    return this.downstream.expect('delivery', `the ${warning.label}`, carries(warning));
  }

  /** Shows that a warning which has reached others did not reach us: a notification made afterwards comes without it. */
  async expectNoDelivery(warning: TestWarning): Promise<void> {
    // The marker's own subscription must not cover the warning, or a replay would bring it.
    await this.subscribeToNothing();
    await this.downstream.look();
    this.expectNotReceived(warning);
  }

  /** For when something issued later has already arrived. */
  expectNotReceived(warning: TestWarning): void {
    const stray = this.downstream.received.find(carries(warning));
    if (stray) fail(`the ${warning.label} was delivered`, stray.reply);
  }

  private async leave(): Promise<void> {
    await this.fallSilent();
    if (this.cookieHeader) expect(await this.endSession(), 'ending it').toHaveStatus('2xx', '4xx');
  }
}
