/** URLs that a service gives, in its capabilities, its pages and its schemas. They may lead to any origin. */
import { fail, NoResponse, untested, Violation, type Context } from '../harness/index.js';

/** The absolute form of a link, if it is an HTTP URL. */
export function httpLink(link: string | undefined, base?: string): string | undefined {
  const url = link ? URL.parse(link, base) : undefined;
  return url && /^https?:$/.test(url.protocol) ? url.href : undefined;
}

/** Whether a request may have failed only because it carried no credentials. */
function wantsCredentials({ target }: Context, violation: Violation): boolean {
  const { status, body = '' } = violation.exchange?.response ?? {};
  if (status === 401 || status === 403) return true;
  if ((target.tls?.cert ?? target.tls?.pfx) === undefined) return false;
  if (!(violation instanceof NoResponse)) return /certificate/i.test(body);
  const isTls = violation.exchange?.request.url.startsWith('https:') === true;
  return isTls && ['handshake', 'dropped'].includes(violation.kind) && !/does not speak TLS/.test(violation.message);
}

/**
 * Uses a link that the service at `base` gave, and fails if it is broken. Credentials go only to the target's origin,
 * so another origin that asks for them leaves the check untested.
 */
export async function follow<T>(
  context: Context,
  link: string,
  base: string,
  use: (url: string) => Promise<T>,
): Promise<T> {
  const url = new URL(httpLink(link, base) ?? fail(`the link "${link}" is broken: it is not an HTTP URL`));
  const dropsTls = url.protocol === 'http:' && base.startsWith('https:');
  try {
    const result = await use(url.href);
    if (dropsTls) context.notes.push(`The service is behind TLS, but links to ${url.origin}.`);
    return result;
  } catch (error) {
    if (!(error instanceof Violation)) throw error;
    if (!dropsTls && !context.http.isTarget(url)) {
      if (error instanceof NoResponse && error.kind === 'untrusted') untested(`${error.message}: set --ca`);
      if (wantsCredentials(context, error))
        untested(`the service links to ${url.origin}, which asks for credentials: use that origin in --target`);
    }
    const hint = dropsTls ? ' (it says http://, but the service is at https://)' : '';
    throw new Violation(`the link ${url.href} is broken${hint}: ${error.message}`, error.exchange);
  }
}
