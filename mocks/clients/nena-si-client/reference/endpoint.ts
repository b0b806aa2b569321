/** The subscriber's HTTPS endpoint. */
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { createServer, type ServerOptions } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Job } from '../../definition.js';

export class Endpoint {
  private readonly events = new EventEmitter();
  private hasNews = false;

  constructor(private readonly job: Job) {}

  /** Its own certificate, and whom it lets in. */
  endpointTls(): Promise<ServerOptions> {
    const { tls = {}, listen = {} } = this.job.settings;
    const [ca, cert, key] = [tls.ca, listen.cert, listen.key].map((file = '') => readFileSync(file));
    return Promise.resolve({ ca, cert, key, requestCert: true, rejectUnauthorized: true });
  }

  /** Returns the URL to subscribe. */
  async listen(): Promise<string> {
    const { signal } = this.job;
    const server = createServer(await this.endpointTls(), (request, response) => {
      text(request)
        .then((body) => this.receive(body, request))
        .then(
          (status) => response.writeHead(status).end(),
          () => response.writeHead(400).end(),
        );
    });
    await once(server.listen({ host: '127.0.0.1', port: 0, signal }), 'listening');
    signal.addEventListener('abort', () => server.closeAllConnections());
    return `https://127.0.0.1:${(server.address() as AddressInfo).port}/notifications`;
  }

  /** Returns the status to answer with. */
  receive(_body: string, _request: IncomingMessage): number | Promise<number> {
    this.hasNews = true;
    this.events.emit('notified');
    return 200;
  }

  /** Resolves once a notification has come since the last call. */
  async notified(): Promise<void> {
    if (!this.hasNews) await once(this.events, 'notified', { signal: this.job.signal });
    this.hasNews = false;
  }
}
