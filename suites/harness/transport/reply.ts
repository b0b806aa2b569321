import type { X509Certificate } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { MIMEType } from 'node:util';
import { messageOf } from '../../../formats/errors.js';
import { clip } from '../../../formats/text.js';
import { parseXml, XmlSyntaxError, type XmlElement } from '../../../formats/xml/index.js';
import { fail } from '../signals.js';
import { DEFAULT_MAX_RESPONSE_BYTES } from '../target.js';
import { jsonExcess, xmlExcess } from './density.js';
import type { Exchange, HeaderList } from './exchange.js';

/** A response as it came off the wire, less any `Content-Encoding`. */
export interface WireResponse {
  status: number;
  headers: IncomingHttpHeaders;
  rawHeaders: HeaderList;
  body: Buffer;
  tls?: { protocol: string; certificate?: X509Certificate };
}

export class Reply {
  readonly url: URL;
  readonly status: number;
  readonly body: Buffer;
  readonly tls: WireResponse['tls'];
  readonly exchange: Exchange;
  private readonly headers: IncomingHttpHeaders;
  private readonly maxBytes: number;
  private root: XmlElement | undefined;

  constructor(url: URL, response: WireResponse, exchange: Exchange, maxBytes = DEFAULT_MAX_RESPONSE_BYTES) {
    this.maxBytes = maxBytes;
    this.url = url;
    this.status = response.status;
    this.headers = response.headers;
    this.body = response.body;
    this.tls = response.tls;
    this.exchange = exchange;
  }

  header(name: string): string | undefined {
    const value = this.headers[name.toLowerCase()];
    return Array.isArray(value) ? value.join(', ') : value;
  }

  /** Each `Set-Cookie` header. */
  get cookies(): string[] {
    return this.headers['set-cookie'] ?? [];
  }

  /** In lower case and without parameters; empty when there is none. */
  get mediaType(): string {
    return this.contentType()?.essence ?? '';
  }

  get charset(): string | undefined {
    return this.contentType()?.params.get('charset')?.toLowerCase();
  }

  text(): string {
    return this.inDeclaredCharset() ?? this.body.toString('utf8');
  }

  /** The start of the body on one line, with credentials removed. */
  excerpt(): string {
    return clip((this.exchange.response?.body ?? '').replace(/\s+/g, ' ').trim(), 200);
  }

  /** A body that is not well-formed is a violation. */
  xml(): XmlElement {
    const excess = this.root ? undefined : xmlExcess(this.body, this.maxBytes);
    if (excess) fail(`the body ${excess}`, this);
    try {
      return (this.root ??= parseXml(this.inDeclaredCharset() ?? this.body));
    } catch (error) {
      if (!(error instanceof XmlSyntaxError)) throw error;
      return fail(`the body (${this.mediaType || 'no media type'}) is not well-formed XML: ${error.message}`, this);
    }
  }

  /** A body that is not JSON is a violation. */
  json(): unknown {
    const excess = jsonExcess(this.body, this.maxBytes);
    if (excess) fail(`the body ${excess}`, this);
    try {
      return JSON.parse(this.text());
    } catch (error) {
      // The parser quotes a few characters, which may be part of a secret.
      const reason = messageOf(error).replace(/, (\.{3})?".*is not valid JSON$/s, () => ` in ${this.excerpt()}`);
      return fail(`the body (${this.mediaType || 'no media type'}) is not JSON: ${reason}`, this);
    }
  }

  private contentType(): MIMEType | undefined {
    try {
      return new MIMEType(this.header('content-type') ?? '');
    } catch {
      return undefined;
    }
  }

  /** The body as text, when the header names a known charset other than the Unicode ones, which mark themselves. */
  private inDeclaredCharset(): string | undefined {
    const { charset } = this;
    try {
      return charset && !charset.startsWith('utf') ? new TextDecoder(charset).decode(this.body) : undefined;
    } catch {
      return undefined;
    }
  }
}
