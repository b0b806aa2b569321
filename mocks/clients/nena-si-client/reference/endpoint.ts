/** The subscriber's HTTPS endpoint. */
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { createServer, type ServerOptions } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import type { Job } from '../../definition.js';

export interface EndpointParts {
  /** Its own certificate, and whom it lets in. */
  endpointTls(): Promise<ServerOptions>;
  /** Returns the URL to subscribe. */
  listen(): Promise<string>;
  /** Returns the status to answer with. */
  receive(body: string, request: IncomingMessage): number | Promise<number>;
  /** Resolves once a notification has come since the last call. */
  notified(): Promise<unknown>;
}

export function endpoint({ settings: { tls = {}, listen = {} }, signal }: Job, live: EndpointParts): EndpointParts {
  const bell = new EventEmitter();
  let rung = false;

  return {
    endpointTls() {
      const [ca, cert, key] = [tls.ca, listen.cert, listen.key].map((file = '') => readFileSync(file));
      return Promise.resolve({ ca, cert, key, requestCert: true, rejectUnauthorized: true });
    },

    async listen() {
      const server = createServer(await live.endpointTls(), (request, response) => {
        text(request)
          .then((body) => live.receive(body, request))
          .then(
            (status) => response.writeHead(status).end(),
            () => response.writeHead(400).end(),
          );
      });
      await once(server.listen({ host: '127.0.0.1', port: 0, signal }), 'listening');
      signal.addEventListener('abort', () => server.closeAllConnections());
      return `https://127.0.0.1:${(server.address() as AddressInfo).port}/notifications`;
    },

    receive() {
      rung = true;
      bell.emit('ring');
      return 200;
    },

    async notified() {
      if (!rung) await once(bell, 'ring', { signal });
      rung = false;
    },
  };
}
