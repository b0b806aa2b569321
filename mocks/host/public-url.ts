/** Where a mock listens, and where its clients reach it. Behind a proxy the two differ. */
import { InputError } from '../../formats/errors.js';

/** Empty, or a path such as `/services/v1` with no final slash. `what` names it in a refusal. */
export function normalPath(what: string, path = ''): string {
  const segments = path.split('/').filter(Boolean);
  if (segments.some((segment) => !/^[\w.~-]+$/.test(segment) || /^\.+$/.test(segment))) {
    throw new InputError(`${what} "${path}" may hold only letters, digits and . _ ~ - between its slashes.`);
  }
  return segments.map((segment) => `/${segment}`).join('');
}

export interface PublicRoot {
  origin: string;
  path: string;
}

export function publicRootOf(text: string): PublicRoot {
  const url = /^https?:\/\/[^\s/\\]\S*$/i.test(text) ? URL.parse(text) : null;
  if (!url) throw new InputError('The public URL must be an http or https URL, such as https://gateway.example/api.');
  if (url.username || url.password) throw new InputError('The public URL must not hold a user name or password.');
  if (/[?#]/.test(text)) throw new InputError('The public URL must not have a query or a fragment.');
  return { origin: url.origin, path: normalPath("The public URL's path", url.pathname) };
}

/** The URL that the client called, given the one that arrived. Undefined when that is not below `listenPath`. */
export function calledUrl(arrived: string, listenPath: string, { origin, path }: PublicRoot): string | undefined {
  const { pathname, search } = new URL(arrived);
  if (!`${pathname}/`.startsWith(`${listenPath}/`)) return undefined;
  return `${origin}${path}${pathname.slice(listenPath.length)}${search}`;
}
