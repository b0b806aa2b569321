import { Agent, request, type RequestOptions } from 'node:https';
import { rootCertificates } from 'node:tls';
import { SECOND } from '../../../formats/time.js';
import type { MockContext } from '../../host/definition.js';
import { allowedHosts, loopbackLookup, namesLoopback } from './destinations.js';
import type { Identities } from './identities.js';

export interface Notification {
  url: URL;
  method: string;
  headers: Record<string, string>;
  body: string;
}

const TIMEOUT = 10 * SECOND;
const FIRST_RETRY = 100;
const SLOWEST_RETRY = 60 * SECOND;

/** The calls that the mock makes to its clients. */
export class Outbound {
  readonly #agent = new Agent({ keepAlive: true, maxCachedSessions: 0 });
  readonly #allowed: Set<string>;
  readonly #identities: Identities;

  constructor({ notifyHosts }: MockContext, identities: Identities) {
    this.#allowed = allowedHosts(notifyHosts);
    this.#identities = identities;
  }

  mayNotify(url: URL): boolean {
    return namesLoopback(url) || this.#allowed.has(url.hostname);
  }

  /** The certificate that the mock presents to that host, and the authorities that it trusts there. */
  notifierTls({ hostname }: URL): RequestOptions {
    const { authority, server } = this.#identities;
    return {
      cert: server.cert,
      key: server.key,
      ca: this.#allowed.has(hostname) ? [authority.cert, ...rootCertificates] : authority.cert,
      rejectUnauthorized: true,
    };
  }

  /** True when the receiver accepted it. A redirect counts as a refusal. */
  post({ url, method, headers, body }: Notification): Promise<boolean> {
    return new Promise((resolve) => {
      // Checked again here, since a stored URL can outlive the flag that allowed it.
      if (url.protocol !== 'https:' || !this.mayNotify(url)) return resolve(false);
      const lookup = this.#allowed.has(url.hostname) ? undefined : loopbackLookup();
      const sent = request(url, { ...this.notifierTls(url), method, headers, agent: this.#agent, lookup }, (reply) => {
        const { statusCode = 0 } = reply.on('error', () => undefined).resume();
        resolve(statusCode >= 200 && statusCode < 300);
      });
      const timer = setTimeout(() => sent.destroy(new Error('No answer.')), TIMEOUT).unref();
      sent.on('error', () => resolve(false));
      sent.on('close', () => {
        clearTimeout(timer);
        resolve(false);
      });
      sent.end(body);
    });
  }

  /** The wait, in milliseconds, after that many failures in a row. */
  backOff(failures: number): number {
    return Math.min(FIRST_RETRY * 2 ** (failures - 1), SLOWEST_RETRY);
  }

  /** Drops the calls that are under way. */
  abortPosts(): void {
    this.#agent.destroy();
  }
}
