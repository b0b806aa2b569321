/** A bundled mock behind a real nginx, which ends TLS, compresses text and rewrites the path's prefix. */
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Certificates, LOOPBACK_NAMES } from '../../mocks/host/certificates.js';
import type { ServerOptions } from '../../mocks/host/server.js';
import { start } from './cli.js';
import { readJson, tempFile, tempFolder } from './folders.js';
import { runningMock } from './running-mock.js';

export const PUBLIC_PREFIX = '/gateway/v2';
const INNER_PREFIX = '/backend';
/** Not the downloads of the Spatial Interface, whose text rules out a coding that nobody asked for. */
const TEXT_TYPES = [
  ...['plain', 'xml'].map((subtype) => `text/${subtype}`),
  ...['json', 'problem+json', 'xml', 'atom+xml', 'gml+xml', 'lost+xml', 'kml'].map(
    (subtype) => `application/${subtype}`,
  ),
];

export interface Gateway {
  mock?: ServerOptions;
  /** Refuses a caller that has no certificate from the mock's authority. */
  clientCertificates?: boolean;
  /** More directives for nginx's `http` block, and for the public `server` block. */
  http?: string;
  server?: string;
}

/** A loopback port on which nothing listens. */
export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/**
 * Plumbline sends no Accept-Encoding, which leaves the coding to the server, but nginx compresses only when it is asked.
 * So the public server asks a second one, which compresses and rewrites the prefix.
 */
function configuration(folder: string, port: number, upstream: string, gateway: Gateway) {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  return `
    daemon off;
    master_process off;
    pid ${folder}/nginx.pid;
    error_log stderr notice;
    events { worker_connections 2048; }
    http {
      ${temporary.map((name) => `${name}_temp_path ${folder}/${name};`).join('\n')}
      log_format outcomes '$status $sent_http_content_encoding $request_method $uri';
      client_max_body_size 64m;
      proxy_http_version 1.1;
      ${gateway.http ?? ''}
      server {
        listen 127.0.0.1:${port} ssl;
        access_log ${folder}/access.log outcomes;
        ssl_certificate ${folder}/gateway.pem;
        ssl_certificate_key ${folder}/gateway.key;
        ssl_protocols TLSv1.2 TLSv1.3;
        ssl_client_certificate ${folder}/ca.pem;
        ssl_verify_client ${gateway.clientCertificates ? 'on' : 'off'};
        ${gateway.server ?? ''}
        location / {
          proxy_set_header Accept-Encoding gzip;
          proxy_pass http://unix:${folder}/inner.sock;
        }
      }
      server {
        listen unix:${folder}/inner.sock;
        access_log off;
        gzip on;
        gzip_types ${TEXT_TYPES.join(' ')};
        gzip_min_length 1;
        location ${PUBLIC_PREFIX} {
          proxy_set_header Accept-Encoding "";
          proxy_pass ${upstream};
        }
      }
    }`;
}

/** Both end with the test. `configFile` has a target for each suite of the mock, at nginx. */
export async function behindNginx(name: string, gateway: Gateway = {}) {
  const [folder, port] = [tempFolder(), await freePort()];
  const url = `https://127.0.0.1:${port}${PUBLIC_PREFIX}`;
  const certificates = await Certificates.open(folder);
  await certificates.issue('gateway', { commonName: 'localhost', hosts: LOOPBACK_NAMES });
  const client = await certificates.issue('caller', { commonName: 'caller.example' });
  const options = { data: folder, http: true, basePath: INNER_PREFIX, publicUrl: url, ...gateway.mock };
  const mock = await runningMock(name, options);

  const file = join(folder, 'nginx.conf');
  writeFileSync(file, configuration(folder, port, mock.url, gateway));
  // nginx names its event method once it has bound its sockets.
  await start('nginx', ['-e', 'stderr', '-p', folder, '-c', file], {
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  }).printed('event method');

  const tls = {
    ca: certificates.authority.certFile,
    ...(gateway.clientCertificates && { cert: client.certFile, key: client.keyFile }),
  };
  const config = JSON.parse(JSON.stringify(readJson(mock.configFile)).replaceAll(mock.publicUrl, url));
  for (const target of Object.values<{ tls: object }>(config.targets)) target.tls = tls;
  return { url, configFile: tempFile('config.json', JSON.stringify(config)), accessLog: join(folder, 'access.log') };
}
