import {
  defineRemover,
  expect,
  NoResponse,
  quietly,
  setUp,
  statusMatches,
  untested,
  type Context,
  type Endpoint,
  type EndpointOptions,
  type Recorded,
  type Reply,
} from '../harness/index.js';
import { SUBSCRIBERS } from '../common/nena/effects.js';
import { SpatialInterface } from '../common/nena/si/client.js';
import type { Subscriber } from '../common/nena/si/model.js';
import { optionsOf } from '../common/nena/si/settings.js';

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

/** A subscriber as the clean-up record holds it. */
interface Registration extends Partial<Pick<Request, 'subscriberName' | 'notifyUrl'>> {
  prefix: string;
  /** The URL had the user name and password of `listen.url`, which are kept off the record. */
  hadLogin?: true;
  /** Without this, the target may have refused it. */
  accepted?: true;
}

function end(si: SpatialInterface, { subscriberName, notifyUrl }: Partial<Request>): Promise<Reply> {
  return si.send('POST', 'subscribers/subscribe', { subscriberName, notifyUrl, expiry: 0 });
}

const LOGIN = /(?<=^https?:\/\/)[^/@]*@/;

function registrationOf({ prefix }: SpatialInterface, { subscriberName, notifyUrl }: Partial<Request>): Registration {
  const hadLogin = LOGIN.test(notifyUrl ?? '') || undefined;
  return { prefix, subscriberName, notifyUrl: notifyUrl?.replace(LOGIN, ''), hadLogin };
}

function withLogin({ target }: Context, url = ''): string {
  const [login] =
    LOGIN.exec(URL.parse(target.listen?.url ?? '')?.href ?? '') ??
    untested("needs the run's listen URL, with its user name and password: set listen.url");
  return url.replace('://', () => `://${login}`);
}

const subscriberRemover = defineRemover<Registration>({
  kind: 'nena-subscriber',
  async remove(context, { prefix, accepted, hadLogin, ...request }) {
    if (hadLogin) request.notifyUrl = withLogin(context, request.notifyUrl);
    const reply = await end(new SpatialInterface(context, context.http, { profile: 'prose', prefix }), request);
    // What is refused as malformed now was refused when we subscribed.
    if (!accepted && statusMatches(reply.status, 400, 422, 454)) return;
    expect(reply, 'an expiry of 0').toHaveStatus('2xx', 404, 480);
  },
});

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
    this.require();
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

  /** `caller` sends the request. It is written down first, also where the check expects a refusal. */
  async send(request: Partial<Request>, caller: SpatialInterface = this.si): Promise<Reply> {
    this.require();
    if (request.expiry === 0) return end(caller, request);
    const registration = registrationOf(this.si, request);
    const entry = this.writeDown(registration);
    const reply = await caller.send('POST', 'subscribers/subscribe', { ...request }).catch((error: unknown) => {
      const refusals = caller === this.si ? ['handshake'] : ['handshake', 'dropped'];
      if (error instanceof NoResponse && refusals.includes(error.kind)) entry.forget();
      throw error;
    });
    if (statusMatches(reply.status, '4xx')) entry.forget();
    if (!statusMatches(reply.status, '2xx')) return reply;
    entry.update?.({ ...registration, accepted: true });
    // The target may let only its owner end it.
    if (caller !== this.si && this.si.profile === 'prose')
      this.context.cleanup.add(`the subscriber ${request.subscriberName}`, () => quietly(() => end(caller, request)));
    return reply;
  }

  end(request: Partial<Request>): Promise<Reply> {
    return end(this.si, request);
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

  private require(): void {
    const { context, si } = this;
    context.requireWrites();
    // The notice is given before the profile is detected.
    if (context.target.reversibleOnly && !context.target.profile && si.profile === 'prose')
      untested(
        'with --reversible-only, it subscribes only if told that subscriptions can be ended: set --profile prose',
      );
    context.causes(SUBSCRIBERS);
  }

  private writeDown(
    registration: Registration,
  ): Pick<Recorded<Registration>, 'forget'> & Partial<Recorded<Registration>> {
    const { cleanup } = this.context;
    const what = `the subscriber ${registration.subscriberName ?? `for ${registration.notifyUrl}`}`;
    return this.si.profile === 'prose'
      ? cleanup.record(what, subscriberRemover, registration)
      : cleanup.cannotRemove(what, 'this profile has no way to end a subscription');
  }
}
