/** Faults of the endpoint and of TLS. */
import { request as plainRequest } from 'node:http';
import type { TLSSocket } from 'node:tls';
import { forgeryOf } from '../../../../fixtures/pki.js';
import type { Variant } from '../../../host/variant.js';
import { together } from '../../../host/parts.js';
import { excusing } from '../../alterations.js';
import { announcedIn, fault, polling } from '../alterations.js';

const endpointFaults: Variant[] = [
  fault('endpoint-is-http', 'endpoint.https', 'Subscribes an http URL.', (reference) => ({
    subscribe: (url) => reference.subscribe(url.replace('https:', 'http:')),
  })),
  fault(
    'endpoint-answers-404',
    'endpoint.receives',
    'Subscribes a path that it does not serve, and polls.',
    together(polling, () => ({ receive: () => 404 })),
  ),
  fault(
    'endpoint-has-its-own-authority',
    'endpoint.certificate',
    'Serves a certificate that it made itself, and polls.',
    together(polling, (reference) => ({
      endpointTls: async () => ({ ...(await reference.endpointTls()), ...(await forgeryOf(undefined)) }),
    })),
  ),
  fault('endpoint-takes-only-objects', 'endpoint.both-forms', 'Refuses an array of identifiers.', (reference) => ({
    receive: (body, request) =>
      announcedIn(body)[0]?.operationsCount === undefined ? 400 : reference.receive(body, request),
  })),
  fault('endpoint-is-open', 'endpoint.authenticates', 'Asks its callers for no certificate.', (reference) => ({
    endpointTls: async () => ({ ...(await reference.endpointTls()), requestCert: false }),
  })),
  fault(
    'endpoint-takes-any-certificate',
    'endpoint.authenticates',
    "Reads a caller's certificate without verifying it.",
    (reference) => ({
      endpointTls: async () => ({ ...(await reference.endpointTls()), rejectUnauthorized: false }),
      receive: (body, request) =>
        (request.socket as TLSSocket).getPeerX509Certificate() ? reference.receive(body, request) : 403,
    }),
  ),
  fault('subscribes-each-time', 'subscribe.once', 'Subscribes again whenever it waits.', (reference) => {
    let notifyUrl = '';
    return {
      subscribe: (url) => reference.subscribe((notifyUrl = url)),
      notified: () => reference.subscribe(notifyUrl).then(() => reference.notified()),
    };
  }),
];

const tlsFaults: Variant[] = [
  fault('commits-without-tls', 'tls.used', 'Sends its commits over plain HTTP.', (reference) => ({
    exchange: (outgoing) =>
      outgoing.method !== 'PUT'
        ? reference.exchange(outgoing)
        : new Promise((resolve, reject) => {
            const url = String(outgoing.url).replace('https:', 'http:');
            plainRequest(url, { method: 'PUT', agent: false }, (reply) => {
              resolve({ status: reply.resume().statusCode ?? 0, headers: reply.headers, body: Buffer.alloc(0) });
            })
              .on('error', reject)
              .end();
          }),
  })),
  fault(
    'has-no-certificate',
    'tls.client-certificate',
    'Checks the server, but presents no certificate.',
    (reference) => ({
      tlsOptions: () => ({ ca: reference.tlsOptions().ca }),
    }),
  ),
  fault(
    'trusts-any-authority',
    'tls.checks-authority',
    'Goes on when it does not know the authority.',
    excusing(/UNABLE_TO|SELF_SIGNED/),
  ),
  fault('trusts-any-host', 'tls.checks-host', "Verifies the server's chain, but not its name.", (reference) => ({
    tlsOptions: () => ({ ...reference.tlsOptions(), checkServerIdentity: () => undefined }),
  })),
  fault(
    'trusts-an-expired-server',
    'tls.checks-expiry',
    'Goes on when a certificate has expired.',
    excusing(/EXPIRED/),
  ),
];

export const connectionFaults = [...endpointFaults, ...tlsFaults];
