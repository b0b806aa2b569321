/** A SIP user agent over TCP or TLS. Every request goes to the target, whatever a Contact or a route says. */
import type { SecureContext } from 'node:tls';
import {
  branchOf,
  endpointOf,
  header,
  hostPort,
  isRequest,
  newBranch,
  parseSipUri,
  responseTo,
  sipUriAt,
  withHeaders,
  type SipMessage,
  type SipRequest,
  type SipResponse,
} from '../../../../formats/sip/index.js';
import { packageVersion } from '../../../../schemas/index.js';
import { Interrupted, Untested } from '../../signals.js';
import type { Identity, TlsSettings } from '../../target.js';
import { isStall } from '../breaker.js';
import type { Channel } from '../client.js';
import { diagnose, KnownFailure, NoResponse } from '../failure.js';
import { Reply } from '../reply.js';
import { sentTo, type Sent } from '../sent.js';
import { openContact, type Contact, type Receiver } from './contact.js';
import { contentOf, recordable, sipLine, type Peer } from './evidence.js';
import { dial, Link } from './link.js';

/** A response, or a request from the target, in the form that `expect` takes. */
export interface Received<Message extends SipMessage = SipMessage> {
  message: Message;
  reply: Reply;
}

type Answered = Received<SipResponse> & { request: SipRequest };

/** Takes the target's requests in one call, and returns the status to answer with. */
export interface Call {
  /** The line that reproduces what led to them. */
  reproduction: string;
  take(request: Received<SipRequest>): number;
}

interface Transaction {
  request: SipRequest;
  link: Link;
  resolve(response: SipResponse): void;
  reject(cause: unknown): void;
}

/** The target asked for a step that SIP allows and that we do not take, so the request was never judged. */
export class NotFollowed extends Untested {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

function requireAnswer(response: SipResponse): void {
  const { status } = response;
  const challenge = { 401: 'WWW-Authenticate', 407: 'Proxy-Authenticate' }[status];
  if (challenge && header(response, challenge) !== undefined) {
    const remedy = 'have the target admit us by certificate (--cert and --key) or by address (--entity-id)';
    throw new NotFollowed(status, `the target sent a challenge (${status}), which Plumbline cannot answer: ${remedy}`);
  }
  const contact = header(response, 'Contact');
  if (status >= 300 && status < 400 && contact !== undefined)
    throw new NotFollowed(status, `the target redirects (${status}) to ${contact}: set --target to that URI`);
}

const sequenceOf = (message: SipMessage): string =>
  `${header(message, 'Call-ID')} ${parseInt(header(message, 'CSeq') ?? '')}`;

export class SipAgent implements Receiver {
  readonly identity: Identity;
  /** By Call-ID. */
  readonly calls = new Map<string, Call>();
  private readonly channel: Channel;
  private readonly peer: Peer;
  /** The peer, in the form that the breaker and the routes take. */
  private readonly url: URL;
  private readonly tls: TlsSettings;
  private readonly transactions = new Set<Transaction>();
  private secureContext: SecureContext | undefined;
  private contact: Contact | undefined;
  private link: Link | undefined;
  private breakage: string | undefined;

  private constructor(channel: Channel, identity: Identity) {
    const uri = parseSipUri(channel.target.url);
    if (!uri) throw new Error(`${channel.target.url} is not a SIP URI.`);
    this.channel = channel;
    this.identity = identity;
    this.peer = endpointOf(uri);
    this.url = new URL(`${this.peer.secure ? 'tls' : 'tcp'}://${hostPort(this.peer.host, this.peer.port)}`);
    this.tls = { ca: channel.target.tls?.ca, ...identity.tls };
  }

  static async open(channel: Channel, identity: Identity): Promise<SipAgent> {
    const agent = new SipAgent(channel, identity);
    if (agent.peer.secure) agent.secureContext = channel.connections.secureContext(agent.tls);
    agent.contact = await openContact(channel.target, agent.peer.secure, agent);
    return agent;
  }

  get targetUri(): string {
    return this.channel.target.url;
  }

  /** What goes into From. `entityId` is a SIP URI, or the domain of one. */
  get address(): string {
    const { entityId = '' } = this.identity;
    return [entityId, `sip:plumbline@${entityId}`].find(parseSipUri) ?? 'sip:plumbline@plumbline.invalid';
  }

  /** How long to wait for a request that is due, but that nothing depends on. */
  get graceMs(): number {
    return this.channel.target.timeouts.deadlineMs / 10;
  }

  /** What may have kept a request of the target's from us. */
  get trouble(): string | undefined {
    const atContact = this.contact?.trouble();
    return this.breakage ?? (atContact && `at our Contact, ${atContact}; see the listen settings`);
  }

  contactUri(user: string): string {
    const { host = '', port } = this.contact ?? {};
    const isTlsByParameter = this.peer.secure && !/^sips:/i.test(this.targetUri);
    return isTlsByParameter
      ? `sip:${user}@${hostPort(host, port)};transport=tls`
      : sipUriAt(user, host, port, this.peer.secure);
  }

  /**
   * Adds Via and the identity's headers, and resolves with the final response. After a 503 it waits and sends a new
   * request, which needs a higher CSeq, so `draft` is called for each try.
   */
  async send(method: string, draft: () => SipRequest): Promise<Answered> {
    const { throttle, interruption, attempted } = this.channel;
    const sending = { request: { method, url: this.url }, tooFast: 503, signal: interruption };
    let last!: Answered;
    await throttle.send(sending, async () => (last = await this.exchange(this.completed(draft()))).reply);
    requireAnswer(last.message);
    attempted({ request: this.asSent(last.request), exchange: last.reply.exchange, reply: last.reply });
    return last;
  }

  knows(callId: string): boolean {
    return this.calls.has(callId);
  }

  receive(message: SipMessage, link: Link): void {
    if (isRequest(message)) return this.answer(message, link);
    if (message.status < 200) return;
    // A response with a wrong Via is still taken, so that a check can name the defect.
    const matches = ({ request }: Transaction): boolean =>
      branchOf(request) === branchOf(message) || sequenceOf(request) === sequenceOf(message);
    [...this.transactions].find(matches)?.resolve(message);
  }

  close(): void {
    this.link?.close();
    this.contact?.close();
  }

  private asSent(request: SipRequest): Sent {
    const { method, headers } = recordable(request);
    return sentTo(this.targetUri, { method, url: this.url, headers, body: Buffer.from(request.body) });
  }

  private async exchange(request: SipRequest): Promise<Answered> {
    const { target, recorder, breaker, interruption, deliver, attempted } = this.channel;
    if (interruption?.aborted) throw new Interrupted();
    const { url } = this;
    const sent = this.asSent(request);
    const limits = { method: request.method, url, timeoutMs: target.timeouts.requestMs, maxBytes: 0 };
    const firstCause = breaker.restrict(limits);
    const exchange = recorder.beginSip(recordable(request), (shown) => sipLine(shown, this.peer, this.tls));
    const call = this.calls.get(header(request, 'Call-ID') ?? '');
    if (call) call.reproduction ||= exchange.curl;
    try {
      const content = await deliver(sent, async () => contentOf(await this.transact(request, limits.timeoutMs)));
      recorder.end(exchange, content);
      breaker.answered(limits, exchange.durationMs, 0);
      const message = { status: content.status, reason: '', headers: content.rawHeaders, body: String(content.body) };
      return { request, message, reply: new Reply(url, content, exchange, target.maxResponseBytes) };
    } catch (error) {
      const failure = diagnose(error, url);
      if (!isStall(failure)) attempted({ request: sent, exchange });
      else if (firstCause === undefined) breaker.stalled(limits, failure);
      recorder.end(exchange, failure.message);
      throw new NoResponse(failure, exchange);
    }
  }

  private completed(draft: SipRequest): SipRequest {
    const sentBy = hostPort(this.contact?.host ?? '', this.contact?.port);
    const via = `SIP/2.0/${this.peer.secure ? 'TLS' : 'TCP'} ${sentBy};branch=${newBranch()};rport`;
    const given = Object.entries(this.identity.headers ?? {}).filter(([name]) => header(draft, name) === undefined);
    const request: SipRequest = { ...draft, headers: [['Via', via], ['Max-Forwards', '70'], ...draft.headers] };
    return withHeaders(withHeaders(request, { 'User-Agent': `Plumbline/${packageVersion}` }), {
      ...Object.fromEntries(given),
      'Content-Length': Buffer.byteLength(draft.body),
    });
  }

  /** An interruption does not cut it off: the clean-up must know whether there is a subscription to end. */
  private async transact(request: SipRequest, timeoutMs: number): Promise<SipResponse> {
    const link = this.link?.isOpen ? this.link : (this.link = this.connect());
    let transaction: Transaction | undefined;
    const late = new KnownFailure('timeout', `no final response within ${timeoutMs} ms`);
    const timer = setTimeout(() => transaction?.reject(late), timeoutMs);
    try {
      return await new Promise((resolve, reject) => {
        this.transactions.add((transaction = { request, link, resolve, reject }));
        link.send(request);
      });
    } finally {
      clearTimeout(timer);
      if (transaction) this.transactions.delete(transaction);
    }
  }

  private connect(): Link {
    return new Link(dial(this.peer.host, this.peer.port, this.secureContext), this.channel.target.maxResponseBytes, {
      message: (message, link) => this.receive(message, link),
      closed: (cause, link) => {
        this.breakage = cause instanceof KnownFailure ? cause.message : undefined;
        for (const each of this.transactions) if (each.link === link) each.reject(cause);
      },
    });
  }

  private answer(message: SipRequest, link: Link): void {
    if (message.method === 'ACK') return;
    const { recorder, target } = this.channel;
    const call = this.calls.get(header(message, 'Call-ID') ?? '');
    const exchange = recorder.beginSip(recordable(message), () => call?.reproduction ?? '');
    exchange.incoming = true;
    const reply = new Reply(new URL(target.url), contentOf(message), exchange, target.maxResponseBytes);
    const status = message.method === 'OPTIONS' ? 200 : (call?.take({ message, reply }) ?? 481);
    const response = responseTo(message, status);
    link.send(response);
    recorder.end(exchange, contentOf(response));
  }
}
