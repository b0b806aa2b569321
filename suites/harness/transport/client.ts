import { setTimeout as pause } from 'node:timers/promises';
import { Cookie, CookieJar } from 'tough-cookie';
import { packageVersion } from '../../../schemas/index.js';
import { fail, Interrupted, untested } from '../signals.js';
import type { Identity, Target } from '../target.js';
import type { Attempt } from '../twins.js';
import { isStall, type Breaker } from './breaker.js';
import type { Connections } from './connections.js';
import type { HeaderList } from './exchange.js';
import { diagnose, NoResponse } from './failure.js';
import type { Recorder } from './recorder.js';
import type { Redactor } from './redactor.js';
import { Reply, type WireResponse } from './reply.js';
import { sentTo, type Sent } from './sent.js';
import { retryAfter, type Throttle } from './throttle.js';
import { transmit, type WireRequest } from './wire.js';

export type Query = Record<string, string | number | undefined>;

export interface HttpRequest {
  method?: string;
  /** A path below the service root, or a URL that the target gave us. */
  url: string | URL;
  query?: Query;
  /** An `undefined` value removes a header that the identity would send. */
  headers?: Record<string, string | undefined>;
  body?: string | Buffer;
  /** Whether it could change the target's data. By default, anything but GET and HEAD does. */
  writes?: boolean;
  followRedirects?: boolean;
  /** Streams a successful body into this file, with no coding undone. The reply then holds only its start. */
  saveTo?: string;
  /** For a request that may well get no answer, such as a long poll. The breaker leaves it alone. */
  timeoutMs?: number;
  /** Cuts the request off. It then rejects with the signal's reason. */
  signal?: AbortSignal;
}

type Outgoing = HttpRequest & { method: string };

/** What all the clients of one check share. */
export interface Channel {
  readonly target: Target;
  readonly readOnly: boolean;
  readonly connections: Connections;
  readonly breaker: Breaker;
  readonly redactor: Redactor;
  readonly recorder: Recorder;
  readonly throttle: Throttle;
  /** Has `transmit` put a request on the wire, unless a gateway of `prove` answers it. */
  readonly deliver: (request: Sent, transmit: () => Promise<WireResponse>) => Promise<WireResponse>;
  /** Reports a request that could change the target. */
  readonly writing: () => void;
  /** Reports how a request ended, after any retries and redirects. */
  readonly attempted: (attempt: Attempt) => void;
  /** Aborted when the run is interrupted; absent during clean-up, which must go on. */
  readonly interruption: AbortSignal | undefined;
}

export const READ_ONLY = 'it changes data, which --read-only rules out';
/** A server may build the whole of a large file before it sends the first byte. */
const DOWNLOAD_PATIENCE = 6;
const MAX_REDIRECTS = 5;

function anyOfSignals(first?: AbortSignal, second?: AbortSignal): AbortSignal | undefined {
  return first && second ? AbortSignal.any([first, second]) : (first ?? second);
}

function redirectOf(reply: Reply, method: string): URL | undefined {
  const location = reply.header('location');
  const followed = method === 'GET' || method === 'HEAD' ? [301, 302, 303, 307, 308] : [307, 308];
  if (location === undefined || !followed.includes(reply.status)) return undefined;
  return URL.parse(location, reply.url.href) ?? undefined;
}

/** The one way to the target: an identity and its own cookies. Credentials go only to the target's origin. */
export class Client {
  readonly identity: Identity;
  readonly cookies = new CookieJar(undefined, { looseMode: true, rejectPublicSuffixes: false });
  private readonly channel: Channel;

  constructor(channel: Channel, identity: Identity) {
    this.channel = channel;
    this.identity = identity;
  }

  /** Another caller, with no cookies. It trusts the same CA. */
  as(identity: Identity): Client {
    return new Client(this.channel, identity);
  }

  /** The URL of a path below the service root. */
  resolve(url: string | URL, query: Query = {}): URL {
    const resolved = typeof url === 'string' ? new URL(`./${url}`, this.channel.target.url) : new URL(url);
    const pairs = Object.entries(query)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => `${encodeURIComponent(name)}=${encodeURIComponent(String(value))}`);
    if (pairs.length > 0) resolved.search = [resolved.search.slice(1), ...pairs].filter(Boolean).join('&');
    resolved.username = resolved.password = '';
    return resolved;
  }

  /** Whether a URL would be sent this client's credentials. */
  isTarget(url: URL): boolean {
    return url.origin === new URL(this.channel.target.url).origin;
  }

  get(url: string | URL, query?: Query): Promise<Reply> {
    return this.send({ url, query });
  }

  /** Follows redirects that keep the method, and waits out a 429, or a 503 whose `Retry-After` ends within the deadline. */
  async send({ method = 'GET', ...rest }: HttpRequest): Promise<Reply> {
    const request = { ...rest, method, writes: rest.writes ?? (method !== 'GET' && method !== 'HEAD') };
    if (request.writes && this.channel.readOnly) untested(READ_ONLY);
    if (request.writes) this.channel.writing();
    const url = this.resolve(request.url, request.query);
    const sent = this.asSent(url, request);
    try {
      const reply = await this.follow(url, request);
      this.channel.attempted({ request: sent, exchange: reply.exchange, reply });
      return reply;
    } catch (error) {
      if (error instanceof NoResponse && error.exchange && !isStall(error))
        this.channel.attempted({ request: sent, exchange: error.exchange });
      throw error;
    }
  }

  private async follow(start: URL, request: Outgoing): Promise<Reply> {
    const { method, followRedirects = true } = request;
    const { breaker, throttle, target, interruption } = this.channel;
    const deadline = Date.now() + target.timeouts.deadlineMs;
    const signal = anyOfSignals(request.signal, interruption);
    let url = start;
    let redirects = 0;
    let waited = false;
    for (;;) {
      const sending = { request: { method, url }, tooFast: 429, signal };
      const reply = await throttle.send(sending, () => this.exchange(url, request));
      const delay = reply.status === 503 ? retryAfter(reply) : undefined;
      const next = followRedirects ? redirectOf(reply, method) : undefined;
      if (delay === undefined) breaker.admitted();
      else if (Date.now() + delay <= deadline && breaker.isWorthWaiting) {
        await pause(delay);
        waited = true;
        continue;
      } else if (waited) breaker.waitedInVain();
      if (!next) return reply;
      if (++redirects > MAX_REDIRECTS) fail(`more than ${MAX_REDIRECTS} redirects in a row`, reply);
      url = this.resolve(next);
    }
  }

  private asSent(url: URL, request: Outgoing): Sent {
    const body = typeof request.body === 'string' ? Buffer.from(request.body) : request.body;
    const headers = this.headersFor(url, request, body);
    return sentTo(this.channel.target.url, { method: request.method, url, headers, body });
  }

  private headersFor(url: URL, { headers }: HttpRequest, body: Buffer | undefined): HeaderList {
    const own = this.isTarget(url);
    const defaults = { 'User-Agent': `Plumbline/${packageVersion}`, 'Content-Length': body && String(body.length) };
    const byName = new Map<string, [string, string | undefined]>();
    const add = (more: Record<string, string | undefined> = {}): void => {
      for (const [name, value] of Object.entries(more)) byName.set(name.toLowerCase(), [name, value]);
    };
    add(defaults);
    if (own) {
      add(this.identity.headers);
      const cookies = [byName.get('cookie')?.[1], this.cookies.getCookieStringSync(url.href)].filter(Boolean);
      add({ Cookie: cookies.join('; ') || undefined });
    }
    add(headers);
    if (!own) add({ Authorization: undefined, Cookie: undefined });
    return [...byName.values()].filter((header): header is [string, string] => header[1] !== undefined);
  }

  private async exchange(url: URL, request: Outgoing): Promise<Reply> {
    const { target, connections, recorder, interruption } = this.channel;
    if (interruption?.aborted) throw new Interrupted();
    if (!/^https?:$/.test(url.protocol)) fail(`${url.href} is not an HTTP URL`);
    const tls = { ca: target.tls?.ca, ...(this.isTarget(url) ? this.identity.tls : {}) };
    const sent = this.asSent(url, request);
    const outgoing: WireRequest = {
      method: request.method,
      url,
      body: sent.body,
      headers: sent.headers,
      route: await connections.routeTo(url, tls),
      timeoutMs: request.timeoutMs ?? target.timeouts.requestMs * (request.saveTo ? DOWNLOAD_PATIENCE : 1),
      maxBytes: target.maxResponseBytes,
      download:
        request.saveTo === undefined
          ? undefined
          : { file: request.saveTo, maxBytes: target.maxDownloadBytes, timeoutMs: target.timeouts.downloadMs },
      // A write is never cut off: the clean-up that follows must not overtake it.
      signal: anyOfSignals(request.signal, request.writes ? undefined : interruption),
    };
    outgoing.signal?.throwIfAborted();
    const breaker = request.timeoutMs === undefined ? this.channel.breaker : undefined;
    const firstCause = breaker?.restrict(outgoing);
    const exchange = recorder.begin(outgoing, tls, connections.proxyFor(url));
    try {
      const response = await this.channel.deliver(sent, () => transmit(outgoing));
      if (this.isTarget(url)) this.keepCookies(response.headers['set-cookie'] ?? [], url);
      recorder.end(exchange, response);
      breaker?.answered(outgoing, exchange.durationMs, response.body.length);
      return new Reply(url, response, exchange, target.maxResponseBytes);
    } catch (error) {
      const cutOff = outgoing.signal?.aborted === true && error === outgoing.signal.reason;
      let failure = diagnose(error, url);
      if (!cutOff && isStall(failure)) {
        if (firstCause === undefined) breaker?.stalled(outgoing, failure);
        else failure = { kind: failure.kind, message: `${failure.message}; limits are lower since ${firstCause}` };
      }
      recorder.end(exchange, cutOff ? 'we stopped waiting' : failure.message, cutOff || !this.isTarget(url));
      throw cutOff ? error : new NoResponse(failure, exchange);
    }
  }

  private keepCookies(headers: readonly string[], url: URL): void {
    for (const header of headers) {
      this.channel.redactor.addCookie(Cookie.parse(header, { loose: true })?.value);
      this.cookies.setCookieSync(header, url.href, { ignoreError: true });
    }
  }
}
