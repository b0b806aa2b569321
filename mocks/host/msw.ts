import { HttpHandler } from 'msw';
import type { MockDefinition } from './definition.js';
import { MockInstance, type InstanceOptions } from './instance.js';

export interface MswMock {
  /** For `setupServer(...handlers)`. */
  handlers: HttpHandler[];
  /** The clock, journal, reset and variants. Close it when the tests end. */
  instance: MockInstance;
}

export type MswOptions = Omit<InstanceOptions, 'basePath' | 'http'>;

/** While it matches a request, msw appends the cookies of its one jar, which would make two consumers one. */
class HandlerWithoutJar extends HttpHandler {
  override parse(args: Parameters<HttpHandler['parse']>[0]): ReturnType<HttpHandler['parse']> {
    const { url, method } = args.request;
    return super.parse({ ...args, request: new Request(url, { method }) });
  }
}

/** A cookie with attributes, which no client sends, and all that follows it. */
const FROM_THE_JAR = /(?:^|[;,] *)[^;]*; *(?:Path|Expires|Max-Age|Domain)=.*$/;

/** A handler of the user's that comes before ours has appended them all the same. */
function withOwnCookies(request: Request): Request {
  const cookies = request.headers.get('cookie') ?? '';
  const own = cookies.replace(FROM_THE_JAR, '');
  if (own === cookies) return request;
  // From plain values: msw's patched Headers lose entries when one is copied and then changed.
  const { cookie: _all, ...others } = Object.fromEntries(request.headers);
  const { url, method, body, signal } = request;
  return new Request(url, { method, body, signal, duplex: 'half', headers: own ? { ...others, cookie: own } : others });
}

/** The mock as msw handlers that answer every request below `url`, in this process. */
export async function mswMock(definition: MockDefinition, url: string, options: MswOptions = {}): Promise<MswMock> {
  const { origin, pathname } = new URL(url);
  const instance = await MockInstance.open(definition, { ...options, basePath: pathname, http: true });
  const root = `${origin}${instance.listenPath}`;
  const serve = instance.network.around((request) => instance.fetch(request));
  // Every msw takes a RegExp, and tries it on the URL without its query. Older ones take no function.
  const below = new RegExp(`^${root.replace(/[.[\]$()*+]/g, '\\$&')}(?:/.*)?$`);
  const handler = new HandlerWithoutJar(/.+/, below, ({ request }) =>
    serve(withOwnCookies(request), { cleartext: false }),
  );
  return { handlers: [handler], instance };
}
