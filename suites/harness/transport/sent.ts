import type { HeaderList } from './exchange.js';
import type { WireResponse } from './reply.js';

/** A request as it left, in the form that routes are matched against. */
export interface Sent {
  method: string;
  url: URL;
  /** The path below the service root, such as `publish/pos/7`. It starts with a slash if it lies outside the root. */
  path: string;
  /** The `REQUEST` parameter, the root element of an XML body, or the SIP event package. Empty when there is none. */
  operation: string;
  headers: HeaderList;
  body: Buffer | undefined;
}

/** Stands between one check and the target, as a gateway would. `prove` closes routes and limits the rate with it. */
export type Gateway = (sender: string, request: Sent, forward: () => Promise<WireResponse>) => Promise<WireResponse>;

const ROOT_WITHIN_BYTES = 2048;

function operationOf(url: URL, headers: HeaderList, body: Buffer | undefined): string {
  const parameter = [...url.searchParams].find(([name]) => name.toLowerCase() === 'request')?.[1];
  const event = headers.find(([name]) => /^(event|o)$/i.test(name))?.[1].replace(/\s*;.*/s, '');
  const start = body?.toString('utf8', 0, ROOT_WITHIN_BYTES).replace(/<\?[^]*?\?>|<!--[^]*?-->/g, '');
  return parameter ?? event ?? /^\s*<(?:[\w.-]+:)?([\w.-]+)/.exec(start ?? '')?.[1] ?? '';
}

export function sentTo(root: string, { method, url, headers, body }: Omit<Sent, 'path' | 'operation'>): Sent {
  const prefix = new URL(root).pathname;
  const path = `${url.pathname}/`.startsWith(prefix) ? url.pathname.slice(prefix.length) : url.pathname;
  return { method, url, path, operation: operationOf(url, headers, body), headers, body };
}
