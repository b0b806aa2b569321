/** One HTTPS request, as every reference client makes it. */
import { readFileSync } from 'node:fs';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { request as httpsRequest, type RequestOptions } from 'node:https';
import { buffer } from 'node:stream/consumers';
import type { Job } from './definition.js';

export interface Outgoing {
  method?: string;
  /** Relative to the service root, or absolute. */
  url: string | URL;
  headers?: Record<string, string>;
  body?: string | Buffer;
}

export interface Incoming {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

const pem = (file: string | undefined): Buffer | undefined => (file ? readFileSync(file) : undefined);

export class Http {
  constructor(private readonly job: Job) {}

  /** Whom to trust, and the client's own certificate. */
  tlsOptions(): RequestOptions {
    const { tls = {} } = this.job.settings;
    return { ca: pem(tls.ca), cert: pem(tls.cert), key: pem(tls.key) };
  }

  readBody(response: IncomingMessage): Promise<Buffer> {
    return buffer(response);
  }

  /** Rejects when the connection fails. It adds no header and follows no redirect. */
  async exchange({ method, url, headers, body }: Outgoing): Promise<Incoming> {
    const { root, signal } = this.job;
    const options = { agent: false, ...this.tlsOptions(), method, headers, signal };
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      httpsRequest(new URL(url, root), options, resolve).on('error', reject).end(body);
    });
    return { status: response.statusCode ?? 0, headers: response.headers, body: await this.readBody(response) };
  }
}
