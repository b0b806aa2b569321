import type { Client } from './transport/client.js';
import { NoResponse } from './transport/failure.js';
import type { Reply } from './transport/reply.js';

const PATIENCE_MS = 2000;

/**
 * Asks for a path on the target's TLS port without TLS. That is another origin, so no credentials go with it.
 * Returns nothing when the server does not answer in HTTP, which is one way to refuse.
 */
export async function askInCleartext(client: Client, path: string | URL): Promise<Reply | undefined> {
  const { hostname, port, pathname, search } = client.resolve(path);
  const url = new URL(`http://${hostname}:${port || 443}${pathname}${search}`);
  try {
    return await client.send({ url, followRedirects: false, timeoutMs: PATIENCE_MS });
  } catch (error) {
    if (error instanceof NoResponse) return undefined;
    throw error;
  }
}
