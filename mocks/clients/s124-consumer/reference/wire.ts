/** Credentials, cookies and the S100_Service_Message: design 6.1 and 6.6. */
import { createPublicKey, generateKeyPairSync, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { messageElement, readMessage, type Message, type Property } from '../../../../formats/s124/message.js';
import { signMessage, verifyMessage, type Scheme } from '../../../../formats/s124/signature.js';
import { parseXml, toXmlDocument } from '../../../../formats/xml/index.js';
import type { Job } from '../../definition.js';
import type { Http, Incoming } from '../../http.js';

export class Refusal extends Error {
  readonly status: number;

  constructor(request: string, { status, body }: Incoming) {
    super(`${request} was refused with ${status}: ${body.toString().trim()}`);
    this.status = status;
  }
}

export class Wire {
  private readonly jar = new Map<string, string>();
  // A real consumer signs with the key of its certificate from the identity registry.
  private readonly privateKey = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey;

  constructor(
    private readonly job: Job,
    private readonly http: Http,
  ) {}

  serviceRoot(): URL {
    return this.job.root;
  }

  /** Those that it holds, by name. */
  cookies(): Map<string, string> {
    return this.jar;
  }

  keepCookies(setCookie: readonly string[]): void {
    for (const header of setCookie) {
      const [, name, value = ''] = /^([^=;]+)=([^;]*)/.exec(header) ?? [];
      if (name) this.cookies().set(name, value);
    }
  }

  /** Rejects with a `Refusal` unless the status is 2xx. */
  async request(method: string, path: string, body?: string): Promise<Incoming> {
    const headers = { ...this.job.settings.headers };
    if (this.cookies().size > 0) headers.Cookie = [...this.cookies()].map((pair) => pair.join('=')).join('; ');
    if (body) headers['Content-Type'] = 'text/xml; charset=UTF-8';
    const reply = await this.http.exchange({ method, url: path, headers, body });
    this.keepCookies(reply.headers['set-cookie'] ?? []);
    if (reply.status >= 300) throw new Refusal(`${method} ${path}`, reply);
    return reply;
  }

  /** Calls an operation. The result is its reply, if that has a body. */
  async call(path: string, operation: string, properties: Property[]): Promise<Message | undefined> {
    const { body } = await this.request('POST', path, this.compose(operation, properties));
    return this.read(body);
  }

  compose(operation: string, properties: Property[]): string {
    const content = { id: this.newMessageId(), operation, properties, issued: Date.now() };
    const unsigned = messageElement({ ...content, signatureValue: '', signatureReference: 'ecdsa' });
    return signMessage(toXmlDocument(unsigned), this.privateKey, { covers: 'message', hash: 'sha256' });
  }

  newMessageId(): string {
    return randomUUID();
  }

  read(body: Buffer): Message | undefined {
    return body.length > 0 ? readMessage(parseXml(body)) : undefined;
  }

  isAuthentic(body: Buffer): boolean {
    const provider = this.job.settings.options?.signature as (Scheme & { key: string }) | undefined;
    return !provider || verifyMessage(body, createPublicKey(readFileSync(provider.key)), provider);
  }
}
