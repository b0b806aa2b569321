/** Credentials, cookies and the S100_Service_Message: design 6.1 and 6.6. */
import { createPublicKey, generateKeyPairSync, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { messageElement, readMessage, type Message, type Property } from '../../../../formats/s124/message.js';
import { signMessage, verifyMessage, type Scheme } from '../../../../formats/s124/signature.js';
import { parseXml, toXmlDocument } from '../../../../formats/xml/index.js';
import type { Job } from '../../definition.js';
import type { Incoming } from '../../http.js';
import type { Parts } from '../index.js';

export interface WireParts {
  root: URL;
  cookies: Map<string, string>;
  keepCookies(setCookie: readonly string[]): void;
  /** Rejects with a `Refusal` unless the status is 2xx. */
  request(method: string, path: string, body?: string): Promise<Incoming>;
  /** Calls an operation. The result is its reply, if that has a body. */
  call(path: string, operation: string, properties: Property[]): Promise<Message | undefined>;
  compose(operation: string, properties: Property[]): string;
  newMessageId(): string;
  read(body: Buffer): Message | undefined;
  isAuthentic(body: Buffer): boolean;
}

export class Refusal extends Error {
  readonly status: number;

  constructor(request: string, { status, body }: Incoming) {
    super(`${request} was refused with ${status}: ${body.toString().trim()}`);
    this.status = status;
  }
}

export function wire({ root, settings }: Job, live: Parts): WireParts {
  // A real consumer signs with the key of its certificate from the identity registry.
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const provider = settings.options?.signature as (Scheme & { key: string }) | undefined;

  return {
    root,
    cookies: new Map(),

    keepCookies(setCookie) {
      for (const header of setCookie) {
        const [, name, value = ''] = /^([^=;]+)=([^;]*)/.exec(header) ?? [];
        if (name) live.cookies.set(name, value);
      }
    },

    async request(method, path, body) {
      const headers = { ...settings.headers };
      if (live.cookies.size > 0) headers.Cookie = [...live.cookies].map((pair) => pair.join('=')).join('; ');
      if (body) headers['Content-Type'] = 'text/xml; charset=UTF-8';
      const reply = await live.exchange({ method, url: path, headers, body });
      live.keepCookies(reply.headers['set-cookie'] ?? []);
      if (reply.status >= 300) throw new Refusal(`${method} ${path}`, reply);
      return reply;
    },

    async call(path, operation, properties) {
      const { body } = await live.request('POST', path, live.compose(operation, properties));
      return live.read(body);
    },

    compose(operation, properties) {
      const content = { id: live.newMessageId(), operation, properties, issued: Date.now() };
      const unsigned = messageElement({ ...content, signatureValue: '', signatureReference: 'ecdsa' });
      return signMessage(toXmlDocument(unsigned), privateKey, { covers: 'message', hash: 'sha256' });
    },

    newMessageId: () => randomUUID(),
    read: (body) => (body.length > 0 ? readMessage(parseXml(body)) : undefined),
    isAuthentic: (body) => !provider || verifyMessage(body, createPublicKey(readFileSync(provider.key)), provider),
  };
}
