/** The utility endpoints of the Atom edition. */
import { RECORD_TYPES } from '../../formats/mise/namespaces.js';
import { statusMatches, type Reply, type Route } from '../harness/index.js';
import type { Mise } from '../common/mise/client.js';

type Spellings = readonly [string, ...string[]];

export const isRedirect = ({ status }: Reply): boolean => statusMatches(status, 301, 302, 303, 307, 308);

export function pathsOf(name: string, type = 'pos'): Spellings {
  if (name === 'specification') return [name];
  return type === 'pos' ? [`search/pos/${name}`, `search/track/${name}`] : [`search/${type}/${name}`];
}

/** Tries each spelling until one is found. We do not follow a redirect, which may lead off the target. */
export async function ask(mise: Mise, [first, ...others]: Spellings): Promise<Reply> {
  let response = await mise.read({ url: first, followRedirects: false });
  for (const url of others) {
    const other = response.status === 404 ? await mise.read({ url, followRedirects: false }) : response;
    if (other.status !== 404) response = other;
  }
  return response;
}

export const UTILITY_ROUTES = [
  pathsOf('specification'),
  ...RECORD_TYPES.flatMap((type) => [pathsOf('documentation', type), pathsOf('rendering', type)]),
].map((paths): Route<{ mise: Mise }> => ({
  name: `GET ${paths[0]}`,
  matches: ({ method, path }) => method === 'GET' && paths.includes(path),
  twin: ({ mise }) => ask(mise, paths),
  accepts: (reply) => isRedirect(reply) || statusMatches(reply.status, '2xx'),
}));
