import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { createServer as createTcpServer, isIPv6, type AddressInfo, type Server, type Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import { getRequestListener } from '@hono/node-server';
import { codeOf, InputError, messageOf } from '../../formats/errors.js';
import type { Connection, Handler } from './handler.js';
import { ownsProcess } from './process.js';

export interface ListenOptions {
  host: string;
  port: number;
  tls?: { cert: string; key: string; ca: string; requestCert: boolean };
  /** Hears of each TCP connection, even one whose handshake then fails. */
  onConnection?: () => void;
}

export interface Listener {
  /** Such as `https://127.0.0.1:8443`. */
  origin: string;
  close(): Promise<void>;
}

const TLS_HANDSHAKE = 0x16;
const FIRST_BYTE_TIMEOUT_MS = 30_000;

/** The name by which a client on this machine reaches a listening address. */
export function reachableHost(host: string): string {
  return host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
}

export function connectionOf(socket: Socket, tls: ListenOptions['tls']): Connection {
  if (!(socket instanceof TLSSocket)) return { cleartext: tls !== undefined };
  const certificate = tls?.requestCert ? socket.getPeerX509Certificate() : undefined;
  const client = certificate && { certificate, trusted: socket.authorized };
  return { cleartext: false, client, drop: () => void socket.destroy() };
}

/** One port for both protocols, so that the mock itself decides how to answer a client that skips TLS. */
export function byFirstByte(secure: Server, plain: Server): Server {
  const server = createTcpServer({ noDelay: true }, (socket) => {
    const drop = (): void => void socket.destroy();
    socket.on('error', drop).setTimeout(FIRST_BYTE_TIMEOUT_MS, drop);
    socket.once('readable', () => {
      const first = socket.read(1) as Buffer | null;
      if (!first) return drop();
      socket.setTimeout(0, drop).unshift(first);
      (first[0] === TLS_HANDSHAKE ? secure : plain).emit('connection', socket);
    });
  });
  for (const inner of [secure, plain]) {
    server.on('listening', () => inner.emit('listening')); // Starts its checks for stalled requests.
    server.on('close', () => inner.close());
  }
  return server;
}

/** Starts a server. Its open connections are kept in `sockets`, and closing it ends them. */
export async function bind(
  server: Server,
  host: string,
  port: number,
  sockets = new Set<Socket>(),
): Promise<{ port: number; close: () => Promise<void> }> {
  server.on('connection', (socket: Socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  try {
    await once(server.listen({ port, host, backlog: 4096 }), 'listening');
  } catch (error) {
    const cause = codeOf(error) === 'EADDRINUSE' ? 'the port is in use' : messageOf(error);
    throw new InputError(`Cannot listen on ${host} port ${port}: ${cause}.`);
  }
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      const closed = once(server.close(), 'close');
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}

/** Serves a handler on real sockets. */
export async function listen(handler: Handler, { host, port, tls, onConnection }: ListenOptions): Promise<Listener> {
  const connections = new WeakMap<Socket, Connection>();
  const sockets = new Set<Socket>();
  // Only the TCP socket can send a reset, and a TLS socket does not lead back to it.
  const reset = ({ remoteAddress, remotePort }: Socket): void =>
    void [...sockets]
      .find((each) => each.remotePort === remotePort && each.remoteAddress === remoteAddress)
      ?.resetAndDestroy();
  const serve = getRequestListener(
    (request, { incoming: { socket } }) => {
      if (!connections.has(socket))
        connections.set(socket, { ...connectionOf(socket, tls), reset: () => reset(socket) });
      return handler(request, connections.get(socket) as Connection);
    },
    { overrideGlobalObjects: ownsProcess() },
  );
  const listener: Parameters<typeof createHttpServer>[1] = (incoming, outgoing) => void serve(incoming, outgoing);
  const plain = createHttpServer(listener);
  const server = tls ? byFirstByte(createHttpsServer({ ...tls, rejectUnauthorized: false }, listener), plain) : plain;

  if (onConnection) server.on('connection', onConnection);
  const bound = await bind(server, host, port, sockets);
  const name = reachableHost(host);
  return {
    origin: `${tls ? 'https' : 'http'}://${isIPv6(name) ? `[${name}]` : name}:${bound.port}`,
    close: bound.close,
  };
}
