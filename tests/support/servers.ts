import { once } from 'node:events';
import { createServer, request, type RequestListener } from 'node:http';
import { createServer as createSecureServer, type ServerOptions } from 'node:https';
import { connect, type AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';
import { createAuthority, issueCertificate } from '../../fixtures/pki.js';
import { tempFile } from './folders.js';

/** A loopback server that answers as `script` says, and notes each request. It closes when the test ends. */
export async function scriptedServer(script: RequestListener = (_, response) => response.end(), tls?: ServerOptions) {
  const server = tls ? createSecureServer(tls) : createServer();
  const seen = [];
  server.on('request', (incoming, response) => {
    const { method, url, headers, socket } = incoming;
    seen.push({ method, url, headers, client: socket.getPeerCertificate?.().subject?.CN });
    script(incoming, response);
  });
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket));
  const close = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise<void>((resolve) => server.close(() => resolve()));
  };
  onTestFinished(close);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `${tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { server, url, seen, close };
}

/** A loopback port for a program that cannot choose its own. */
export async function freePort() {
  const { url, close } = await scriptedServer();
  await close();
  return Number(new URL(url).port);
}

export const answering =
  (status: number, headers = {}, body: string | Buffer = ''): RequestListener =>
  (_, response) =>
    response.writeHead(status, headers).end(body);

/** A forward proxy that reaches loopback only. */
export async function loopbackProxy() {
  const proxy = await scriptedServer((incoming, response) => {
    const { port, pathname: path } = new URL(incoming.url!);
    const onward = { host: '127.0.0.1', port, path, method: incoming.method, headers: incoming.headers };
    incoming.pipe(request(onward, (reply) => reply.pipe(response.writeHead(reply.statusCode!, reply.headers))));
  });
  proxy.server.on('connect', ({ method, url, headers }, socket) => {
    proxy.seen.push({ method, url, headers });
    const onward = connect(Number(url.split(':')[1]), '127.0.0.1', () => {
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(onward).pipe(socket);
    });
    onward.on('error', () => socket.destroy());
    socket.on('error', () => onward.destroy());
  });
  return proxy;
}

/** A private CA, the options of a server that it vouches for, and the files of a client named `tester`. */
export async function privatePki(hosts = ['127.0.0.1']) {
  const authority = await createAuthority('Test CA');
  const server = await issueCertificate(authority, { commonName: 'server', hosts });
  const client = await issueCertificate(authority, { commonName: 'tester' });
  return {
    ca: tempFile('ca.pem', authority.cert),
    server: { ...server, ca: authority.cert, requestCert: true, rejectUnauthorized: false },
    client: { cert: tempFile('client.pem', client.cert), key: tempFile('client.key', client.key) },
  };
}
