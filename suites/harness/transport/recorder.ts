import { printable } from '../../../formats/text.js';
import type { TlsSettings } from '../target.js';
import { curlLine } from './curl.js';
import type { Exchange } from './exchange.js';
import { LOOK_AHEAD, type Redactor } from './redactor.js';
import type { WireResponse } from './reply.js';
import type { WireRequest } from './wire.js';

type Request = Exchange['request'];

const RESPONSE_BYTES = 32 * 1024;
const INLINE_BODY = 200;
const KEPT_FIRST = 20;
const KEPT_LAST = 20;

export interface Traffic {
  requests: number;
  /** Those that got a 5xx, or no answer though we waited for one. */
  unavailable: number;
}

/** Hears of each request as it is sent and as it ends. */
export interface ExchangeObserver {
  began(exchange: Exchange, isCleanUp: boolean): void;
  ended(exchange: Exchange): void;
}

/** In place of a folder, for the requests that undo what a check did. */
export const CLEAN_UP = 'clean-up';

/** Turns one check's traffic into redacted evidence. Of a long conversation it keeps the start and the end. */
export class Recorder {
  /** How many exchanges were dropped from the middle. */
  omitted = 0;
  readonly exchanges: Exchange[] = [];
  readonly traffic: Traffic = { requests: 0, unavailable: 0 };
  private readonly redactor: Redactor;
  private readonly folder: string;
  private readonly observer: ExchangeObserver | undefined;

  /** `folder` is where, below the report folder, long request bodies will be saved. */
  constructor(redactor: Redactor, folder: string, observer?: ExchangeObserver) {
    this.observer = observer;
    this.redactor = redactor;
    this.folder = folder;
  }

  begin(
    { method, url, headers, body }: Pick<WireRequest, 'method' | 'url' | 'headers' | 'body'>,
    tls: TlsSettings,
    proxy: string | undefined,
  ): Exchange {
    const text = body && this.redactor.text(body.toString());
    const long = text !== undefined && (text.length > INLINE_BODY || /\p{Cc}/u.test(text));
    const request = {
      method,
      url: this.redactor.text(url.href),
      headers: this.redactor.headers(headers),
      body: text,
      bodyFile: long ? `${this.folder}/request-${this.traffic.requests + 1}.txt` : undefined,
    };
    return this.keep(request, curlLine(request, tls, proxy));
  }

  /** `reproduce` is given the request once it is redacted. */
  beginSip({ method, url, headers, body }: Request, reproduce: (request: Request) => string): Exchange {
    const { redactor } = this;
    const request = {
      method,
      url: redactor.text(url),
      headers: redactor.headers(headers),
      body: body && this.excerptOf(Buffer.from(body)),
    };
    return Object.assign(this.keep(request, reproduce(request)), { protocol: 'SIP/2.0' as const });
  }

  /** A string says why there is no response. */
  end(exchange: Exchange, result: Omit<WireResponse, 'headers'> | string, expected = false): void {
    if (!expected && (typeof result === 'string' || Math.floor(result.status / 100) === 5)) this.traffic.unavailable++;
    exchange.durationMs = Date.now() - Date.parse(exchange.startedAt);
    if (typeof result === 'string') exchange.error = this.redactor.text(result);
    else {
      const { status, rawHeaders, body } = result;
      exchange.response = {
        status,
        headers: this.redactor.headers(rawHeaders),
        body: this.excerptOf(body),
        size: body.length,
      };
    }
    this.observer?.ended(exchange);
  }

  private keep(request: Request, line: string): Exchange {
    this.traffic.requests++;
    const exchange = { startedAt: new Date().toISOString(), durationMs: 0, request, curl: printable(line) };
    if (this.exchanges.push(exchange) > KEPT_FIRST + KEPT_LAST) {
      this.exchanges.splice(KEPT_FIRST, 1);
      this.omitted++;
    }
    this.observer?.began(exchange, this.folder === CLEAN_UP);
    return exchange;
  }

  /** Redacts before cutting, or the cut could leave half a secret behind. */
  private excerptOf(body: Buffer): string {
    const start = body.subarray(0, RESPONSE_BYTES + LOOK_AHEAD);
    return start.includes(0) ? '[binary]' : this.redactor.text(start.toString(), RESPONSE_BYTES);
  }
}
