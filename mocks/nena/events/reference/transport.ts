import { connect, createServer, isIP, type Socket } from 'node:net';
import { connect as connectTls, createServer as createTlsServer, type ConnectionOptions } from 'node:tls';
import {
  canonicalName,
  endpointOf,
  hostPort,
  isRequest,
  parseAddress,
  parseSipUri,
  sipUriAt,
  SipSyntaxError,
  type SipMessage,
  type SipRequest,
} from '../../../../formats/sip/index.js';
import type { MockContext } from '../../../host/definition.js';
import type { Journal } from '../../../host/journal.js';
import {
  bind,
  byFirstByte,
  connectionOf,
  reachableHost,
  type Listener,
  type ListenOptions,
} from '../../../host/sockets.js';
import { allowedHosts, loopbackLookup } from '../../core/destinations.js';
import type { Outbound } from '../../core/outbound.js';
import { Link, TIMER_F, type LinkOptions } from './link.js';
import { refusalOf, SipRefusal, type Answer, type Subscription } from './model.js';

const RULE = 'Send a SIP request that the notifier can accept';

/** The notifier's sockets: its port, and the connections that it opens to subscribers. */
export class Transport {
  /** Absent until it listens. */
  uri: string | undefined;
  private journal: Journal | undefined;
  private readonly dialled = new Map<string, Link>();

  constructor(
    private readonly context: MockContext,
    private readonly outbound: Outbound,
    private readonly receive: LinkOptions['onMessage'],
  ) {}

  async listen({ host, port, tls }: ListenOptions, journal: Journal): Promise<Listener> {
    const accept = (socket: Socket): void => {
      const own = { host: socket.localAddress?.replace(/^::ffff:/, '') ?? host, port: socket.localPort ?? port };
      this.#link(socket, { connection: connectionOf(socket, tls), own });
    };
    const plain = createServer(accept);
    const secure = tls && createTlsServer({ ...tls, rejectUnauthorized: false, handshakeTimeout: TIMER_F }, accept);
    secure?.on('tlsClientError', (_error, socket) => socket.destroy());
    const server = secure ? byFirstByte(secure, plain) : plain;
    server.maxConnections = this.context.limits.sipConnections;
    const bound = await bind(server, host, port);
    this.journal = journal;
    this.uri = sipUriAt('events', reachableHost(host), bound.port, tls !== undefined);
    return { origin: this.uri, close: bound.close };
  }

  /** Connects to the subscriber's Contact or first proxy, if the host is allowed. It uses TLS if the last link did. */
  dial({ target, routes: [route], link, requester }: Subscription): Link | undefined {
    const uri = parseSipUri(route === undefined ? target : parseAddress(route).uri);
    if (!uri || !URL.canParse(`https://${hostPort(uri.host)}`)) return undefined;
    const url = new URL(`https://${hostPort(uri.host)}`);
    if (!this.outbound.mayNotify(url)) return undefined;
    const { port, secure } = endpointOf(link.secure ? { ...uri, scheme: 'sips' } : uri);
    const key = JSON.stringify([url.hostname, port, secure, requester]);
    const known = this.dialled.get(key);
    if (known?.isOpen) return known;
    if (this.dialled.size >= this.context.limits.sipConnections) return undefined;

    // The host is taken as the guard saw it, since a resolver might read another spelling otherwise.
    const host = url.hostname.replace(/^\[|\]$/g, '');
    const lookup = allowedHosts(this.context.notifyHosts).has(url.hostname) ? undefined : loopbackLookup();
    const trust = this.outbound.notifierTls(url) as ConnectionOptions;
    const socket = secure
      ? connectTls({ ...trust, host, port, lookup, servername: isIP(host) ? undefined : host })
      : connect({ host, port, lookup });
    const opened = this.#link(socket, { connection: { cleartext: false }, own: link.options.own, requester });
    this.dialled.set(key, opened);
    socket.setTimeout(2 * TIMER_F, () => socket.destroy());
    socket.on('close', () => this.dialled.get(key) === opened && this.dialled.delete(key));
    return opened;
  }

  /** Every outgoing message passes here. A NOTIFY comes with its subscription, and so does the 200 to a SUBSCRIBE. */
  send(message: SipMessage, link: Link, _subscription?: Subscription): void {
    link.write(message);
  }

  /** Closes the connections that the mock opened. */
  hangUp(): void {
    for (const { socket } of this.dialled.values()) socket.destroy();
  }

  /** Adds a request and its outcome to the journal. */
  record(request: SipRequest, { response: { status }, explanation }: Answer): void {
    const headers = new Map(request.headers.map(([name, value]) => [canonicalName(name), value]));
    const breach = explanation === undefined || status === 503 ? undefined : { rule: RULE, explanation };
    const asked = { method: request.method, url: request.uri, headers };
    this.journal?.record(asked, Buffer.from(request.body), status, this.context.clock.now(), breach);
  }

  #link(socket: Socket, facts: Pick<LinkOptions, 'connection' | 'own' | 'requester'>): Link {
    return new Link(socket, {
      ...facts,
      mostBytes: this.context.limits.sipMessageBytes,
      onMessage: this.receive,
      onError: (error, link) => {
        if (!(error instanceof SipSyntaxError && error.head && isRequest(error.head))) return;
        const answer = refusalOf(error.head, new SipRefusal(error.status, error.message));
        this.record(error.head, answer);
        this.send(answer.response, link);
      },
    });
  }
}
