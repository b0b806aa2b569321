import {
  expect,
  setUp,
  statusMatches,
  type Context,
  type Endpoint,
  type EndpointOptions,
  type Reply,
} from '../harness/index.js';
import type { SpatialInterface } from './client.js';
import type { Subscriber } from './model.js';
import { optionsOf } from './settings.js';

export interface Request {
  subscriberName: string;
  notifyUrl: string;
  expiry?: number;
}

export interface Subscription extends Subscriber {
  request: Request;
  endpoint: Endpoint;
}

/** Should the clean-up fail, the subscription still ends by itself. */
const LIFETIME_SECONDS = 3600;

/** Makes one check's subscribers, each with an endpoint of ours, and ends them where the profile can. */
export class Subscribers {
  private readonly context: Context;
  private readonly si: SpatialInterface;

  constructor(context: Context, si: SpatialInterface) {
    this.context = context;
    this.si = si;
  }

  /** A time in the target's unit of expiry, or nothing in the profile that has no expiry. */
  expiry(seconds: number): number | undefined {
    return this.si.profile === 'prose'
      ? Math.ceil(seconds / (optionsOf(this.context).expiryUnitSeconds ?? 1))
      : undefined;
  }

  /** Parameters that are known to be good, with the endpoint that they name. */
  async draft(options?: EndpointOptions): Promise<{ request: Request; endpoint: Endpoint }> {
    this.context.requireWrites();
    const endpoint = await this.context.endpoint(options);
    return {
      endpoint,
      request: {
        subscriberName: this.context.unique(),
        notifyUrl: endpoint.url,
        expiry: this.expiry(LIFETIME_SECONDS),
      },
    };
  }

  /** `caller` sends the request; the clean-up is ours. */
  async send(request: Partial<Request>, caller: SpatialInterface = this.si): Promise<Reply> {
    const reply = await caller.send('POST', 'subscribers/subscribe', { ...request });
    if (!statusMatches(reply.status, '2xx') || request.expiry === 0) return reply;
    const what = `the subscriber ${request.subscriberName}`;
    if (this.si.profile === 'openapi')
      this.context.cleanup.cannotRemove(what, 'this profile has no way to end a subscription');
    else
      this.context.cleanup.add(what, async () =>
        expect(await this.end(request), 'an expiry of 0').toHaveStatus('2xx', 404, 480),
      );
    return reply;
  }

  end(request: Partial<Request>): Promise<Reply> {
    return this.si.send('POST', 'subscribers/subscribe', { ...request, expiry: 0 });
  }

  async read(reply: Reply): Promise<Subscriber> {
    const body = await this.si.json(reply, 'POST', '/subscribers/subscribe');
    return { ...body, id: String(expect(body.id, "the subscriber's id").toBePresent()) };
  }

  /** A subscriber to start from. */
  add(options?: EndpointOptions, changes: Partial<Request> = {}): Promise<Subscription> {
    return setUp('subscribe', async () => {
      const { request: usual, endpoint } = await this.draft(options);
      const request = { ...usual, ...changes };
      return { ...(await this.read(await this.send(request))), request, endpoint };
    });
  }
}
